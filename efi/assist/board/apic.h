/* The guest's local APIC. The real one is the host's, which needs its timer. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define GUEST_APIC_ADDRESS 0xfee00000

/* In virtual wire mode. Its timer counts as fast as the real one, as other processors' do. */
void guest_apic_start(uint64_t timer_hz, bool hides_other_cpus);

/* In an interrupt that the real one has put in service. */
void guest_apic_take_real(uint8_t vector);

/* From a stand-in. */
void guest_apic_request(uint8_t vector);
bool guest_apic_has_request(uint8_t vector);

bool guest_apic_interrupts(void);
uint8_t guest_apic_acknowledge(void);
bool guest_apic_passes_8259s(void);

uint8_t guest_apic_cr8(void);
void guest_apic_set_cr8(uint8_t cr8);

/* MSR_APIC_BASE. The write returns false if it faults. */
uint64_t guest_apic_base(void);
bool guest_apic_set_base(uint64_t value);
