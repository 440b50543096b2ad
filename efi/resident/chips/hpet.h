/* The high precision event timer. `hpet` is its address, or 0 for none. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

bool hpet_can_replace_pit(uint64_t hpet);
bool hpet_is_routed_as_legacy(uint64_t hpet);

/* Stops its interrupts, and gives IRQ0 and IRQ8 back to the PIT and the RTC. */
void hpet_silence(uint64_t hpet);

/* Raises IRQ0 at 18.2 Hz. The same switch takes IRQ8 away from the RTC. */
void hpet_replace_pit(uint64_t hpet);
