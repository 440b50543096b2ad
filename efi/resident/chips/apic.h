/* This processor's local APIC, in either of its modes. Registers are hw/apic.h's offsets. */
#pragma once

#include <hw/apic.h>
#include <stdbool.h>
#include <stdint.h>

/* MSR_APIC_BASE, or 0 without an APIC. */
uint64_t apic_base(void);

static inline bool apic_is_enabled(void)
{
    return apic_base() & APIC_BASE_ENABLED;
}

uint32_t apic_read(unsigned offset);
void apic_write(unsigned offset, uint32_t value);

/* Whether one of the three bitmaps holds a vector. */
bool apic_has_vector(unsigned bitmap, uint8_t vector);

/* The highest vector in one, or 0. */
uint8_t apic_highest_vector(unsigned bitmap);

uint32_t apic_id(void);

/* Sends an interrupt to a processor. */
void apic_send(uint32_t id, uint32_t command);

/* Resets its registers. */
void apic_leave_x2apic_mode(void);
