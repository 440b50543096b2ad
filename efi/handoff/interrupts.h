/* From the firmware's interrupt routing to a BIOS's. These run under the resident part's IDT. */
#pragma once

#include "plan/machine.h"

/* Stops every source that the firmware may have started, and takes what is already pending. */
void interrupts_silence(const struct machine *machine);

/* The 8259s at 08h and 70h, reaching the processor through the local APIC's LINT0 pin. */
void interrupts_route_as_bios(const struct machine *machine);
