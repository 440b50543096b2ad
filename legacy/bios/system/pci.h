#pragma once

#include "frame/regs.h"

/* int 1Ah AH=B1h */
void pci_service(struct regs *regs);

/* Its functions 0Eh and 0Fh. They return the status. */
uint8_t pci_get_routes(struct regs *regs);
uint8_t pci_set_route(const struct regs *regs);
