#pragma once

#include "regs.h"

/* int 10h AH=4Fh. Returns false for a function that it does not know. */
bool vbe_service(struct regs *regs);

/* The VBE mode that is set, with its flags; 0 in a standard mode. */
extern uint16_t vbe_current_mode;
