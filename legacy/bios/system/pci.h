#pragma once

#include "frame/regs.h"

/* int 1Ah AH=B1h */
void pci_service(struct regs *regs);
