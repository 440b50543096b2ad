#pragma once

#include "frame/regs.h"

/* Serves include/downshift/extension.h. Returns false if this int 15h call is something else. */
bool extension_service(struct regs *regs);

/* DOWNSHIFT_QUERY. It is rare, so it is in overlays/machine.c. */
void extension_query(struct regs *regs);
