/*
 * The parts of a local APIC that decide what interrupts the processor, and when: priorities, the
 * timer and LINT0. After the Intel SDM, volume 3. Time is in counts of the APIC's undivided clock.
 */
#pragma once

#include <hw/apic.h>
#include <stdbool.h>
#include <stdint.h>

#define APIC_NEVER UINT64_MAX

struct vector_set {
    uint32_t words[APIC_BITMAP_REGISTERS];
};

struct local_apic {
    struct vector_set irr, isr, tmr;
    uint8_t highest_request; /* in `irr`, as every exit asks for it */
    uint32_t tpr, svr, lvt_timer, lvt_lint0, lvt_error;
    uint32_t initial_count, divide;
    uint64_t timer_due; /* when the count reaches 0 */
};

/* As after a reset: disabled by software, and every LVT entry masked. */
void local_apic_reset(struct local_apic *apic);

/* These return false for a register that the model does not have. */
bool local_apic_read(struct local_apic *apic, unsigned offset, uint32_t *value, uint64_t now);
bool local_apic_write(struct local_apic *apic, unsigned offset, uint32_t value, uint64_t now);

/* Lets the timer run up to now. Returns when it will next raise an interrupt. */
uint64_t local_apic_advance(struct local_apic *apic, uint64_t now);

void local_apic_request(struct local_apic *apic, uint8_t vector, bool is_level_triggered);
bool local_apic_interrupts(const struct local_apic *apic);
uint8_t local_apic_acknowledge(struct local_apic *apic);

/* Whether the 8259s get through. */
bool local_apic_passes_extint(const struct local_apic *apic);

/* 0 if the set is empty. */
uint8_t highest_vector(const struct vector_set *set);

static inline bool has_vector(const struct vector_set *set, uint8_t vector)
{
    return set->words[vector / APIC_VECTORS_PER_REGISTER] >> vector % APIC_VECTORS_PER_REGISTER & 1;
}
