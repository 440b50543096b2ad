#pragma once

#include "frame/regs.h"

/* int 10h AH=12h, 1Ah and 1Bh: what the adapter is, and its switches. False for anything else. */
bool query_service(struct regs *regs);
