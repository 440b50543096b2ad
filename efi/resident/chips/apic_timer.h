#pragma once

#include <stdint.h>

/* How far the local APIC's timer counts in up to a second, undivided. It leaves it off. */
uint32_t apic_timer_counts(uint32_t length_in_microseconds);
