/* Divides the PCI devices: the firmware keeps those that it is needed for, and no others. */
#pragma once

#include "plan/plan.h"

/* Decides, and lists the owners in the log. It changes nothing in the machine. */
bool devices_divide(struct plan *plan, struct problem *problem);

/* With a firmware that stays: stops its drivers for the payload's devices. */
void devices_take_from_firmware(void);
