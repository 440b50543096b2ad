#pragma once

#include "frame/regs.h"

/* Serves include/downshift/extension.h. Returns false if this int 15h call is something else. */
bool extension_service(struct regs *regs);

/* DOWNSHIFT_QUERY */
void extension_query(struct regs *regs);
