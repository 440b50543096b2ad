/* Instructions that the host carries out with the guest's values. They return false for a #GP. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

bool attempt_read_msr(uint32_t msr, uint64_t *value);
bool attempt_write_msr(uint32_t msr, uint64_t value);
bool attempt_xsetbv(uint32_t xcr, uint64_t value);

#define MSR_INSTRUCTION_LENGTH 2
#define XSETBV_LENGTH          3
