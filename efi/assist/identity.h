/* The instructions by which the guest learns what processor it has: CPUID, and the MSRs. */
#pragma once

#include <stdbool.h>

#include "plan/description.h"

void cpuid_start(const struct description *description);
void msrs_start(void);

/* These take and give the guest's registers. They return false for a #GP. */
void identity_cpuid(void);
bool identity_read_msr(void);
bool identity_write_msr(void);
bool identity_xsetbv(void);
