/* The Linux protocol's 32-bit entry: the one by which a kernel can be told of a framebuffer. */
#pragma once

#include "plan/launch.h"

/* For `struct launch`, whose format_state is the source of the setup code's placement. */
void linux_take_framebuffer(struct launch *launch, const struct handoff *handoff,
                            const struct display_plan *display);
