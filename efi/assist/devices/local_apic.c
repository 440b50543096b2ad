#include "assist/devices/local_apic.h"

#include "text/bytes.h"

#include <stddef.h>

#define SVR_BITS     0x003ff
#define TIMER_BITS   (APIC_TIMER_PERIODIC | APIC_LVT_MASKED | APIC_VECTOR_MASK)
#define ERROR_BITS   (APIC_LVT_MASKED | APIC_VECTOR_MASK)
#define BITMAP_SIZE  (APIC_BITMAP_REGISTERS * APIC_REGISTER_STRIDE)
#define BITMAPS      3
#define FIRST_VECTOR 0x10 /* lower ones are illegal */

void local_apic_reset(struct local_apic *apic)
{
    *apic = (struct local_apic){.svr = APIC_VECTOR_MASK,
                                .lvt_timer = APIC_LVT_MASKED,
                                .lvt_lint0 = APIC_LVT_MASKED,
                                .lvt_error = APIC_LVT_MASKED,
                                .timer_due = APIC_NEVER};
}

static void put_vector(struct vector_set *set, uint8_t vector, bool is_in)
{
    uint32_t *word = &set->words[vector / APIC_VECTORS_PER_REGISTER];
    uint32_t bit = 1U << vector % APIC_VECTORS_PER_REGISTER;

    *word = is_in ? *word | bit : *word & ~bit;
}

uint8_t highest_vector(const struct vector_set *set)
{
    for (unsigned i = APIC_BITMAP_REGISTERS; i--;)
        if (set->words[i])
            return (i + 1) * APIC_VECTORS_PER_REGISTER - 1 - __builtin_clz(set->words[i]);
    return 0;
}

static uint8_t processor_priority(const struct local_apic *apic)
{
    uint8_t serving = highest_vector(&apic->isr) & APIC_PRIORITY_CLASS;

    return apic->tpr >= serving ? apic->tpr : serving;
}

void local_apic_request(struct local_apic *apic, uint8_t vector, bool is_level_triggered)
{
    if (vector < FIRST_VECTOR || !(apic->svr & APIC_SOFTWARE_ENABLE))
        return;
    put_vector(&apic->irr, vector, true);
    put_vector(&apic->tmr, vector, is_level_triggered);
    apic->highest_request = highest_vector(&apic->irr);
}

inline bool local_apic_interrupts(const struct local_apic *apic)
{
    uint8_t class = apic->highest_request & APIC_PRIORITY_CLASS;

    return class && class > processor_priority(apic);
}

uint8_t local_apic_acknowledge(struct local_apic *apic)
{
    uint8_t vector = apic->highest_request;

    put_vector(&apic->irr, vector, false);
    put_vector(&apic->isr, vector, true);
    apic->highest_request = highest_vector(&apic->irr);
    return vector;
}

bool local_apic_passes_extint(const struct local_apic *apic)
{
    return (apic->lvt_lint0 & (APIC_LVT_MASKED | APIC_DELIVERY_MASK)) == APIC_DELIVER_EXTINT;
}

/* Bits 3, 1 and 0 count from "by 2" to "by 128", and then wrap to "by 1". */
static unsigned divide_shift(const struct local_apic *apic)
{
    return ((apic->divide >> 1 & 4) + (apic->divide & 3) + 1) % 8;
}

uint64_t local_apic_advance(struct local_apic *apic, uint64_t now)
{
    uint64_t period = (uint64_t)apic->initial_count << divide_shift(apic);
    bool is_masked = apic->lvt_timer & APIC_LVT_MASKED;

    if (apic->timer_due <= now) {
        if (!is_masked)
            local_apic_request(apic, apic->lvt_timer, false);
        apic->timer_due = apic->lvt_timer & APIC_TIMER_PERIODIC && period
                              ? now + period - (now - apic->timer_due) % period
                              : APIC_NEVER;
    }
    return is_masked ? APIC_NEVER : apic->timer_due;
}

static uint32_t current_count(struct local_apic *apic, uint64_t now)
{
    local_apic_advance(apic, now);
    return apic->timer_due == APIC_NEVER ? 0
                                         : ((apic->timer_due - now - 1) >> divide_shift(apic)) + 1;
}

static void count_from(struct local_apic *apic, uint32_t count, uint64_t now)
{
    apic->timer_due = count ? now + ((uint64_t)count << divide_shift(apic)) : APIC_NEVER;
}

/* One that holds what was written to it, as far as it has the bits. NULL for the others. */
static uint32_t *plain_register(struct local_apic *apic, unsigned offset, uint32_t *bits)
{
    const struct {
        unsigned offset;
        uint32_t bits, *value;
    } registers[] = {
        {APIC_TASK_PRIORITY, APIC_VECTOR_MASK, &apic->tpr},
        {APIC_SPURIOUS, SVR_BITS, &apic->svr},
        {APIC_LVT_TIMER, TIMER_BITS, &apic->lvt_timer},
        {APIC_LVT_LINT0, APIC_LVT_BITS, &apic->lvt_lint0},
        {APIC_LVT_ERROR, ERROR_BITS, &apic->lvt_error},
        {APIC_TIMER_INITIAL, UINT32_MAX, &apic->initial_count},
        {APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1, &apic->divide},
    };

    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        *bits = registers[i].bits;
        if (registers[i].offset == offset)
            return registers[i].value;
    }
    return NULL;
}

bool local_apic_read(struct local_apic *apic, unsigned offset, uint32_t *value, uint64_t now)
{
    const struct vector_set *sets[BITMAPS] = {&apic->isr, &apic->tmr, &apic->irr};
    unsigned set = (offset - APIC_IN_SERVICE) / BITMAP_SIZE;
    uint32_t bits, *plain = plain_register(apic, offset, &bits);

    if (plain)
        *value = *plain;
    else if (set < BITMAPS)
        *value = sets[set]->words[offset % BITMAP_SIZE / APIC_REGISTER_STRIDE];
    else if (offset == APIC_PROCESSOR_PRIORITY)
        *value = processor_priority(apic);
    else if (offset == APIC_TIMER_CURRENT)
        *value = current_count(apic, now);
    else
        return false;
    return true;
}

bool local_apic_write(struct local_apic *apic, unsigned offset, uint32_t value, uint64_t now)
{
    uint32_t count = current_count(apic, now), bits, *plain = plain_register(apic, offset, &bits);

    if (plain)
        *plain = value & bits;
    if (offset == APIC_EOI)
        put_vector(&apic->isr, highest_vector(&apic->isr), false);
    else if (offset == APIC_TIMER_INITIAL || offset == APIC_TIMER_DIVIDE)
        count_from(apic, offset == APIC_TIMER_INITIAL ? value : count, now);
    if (!(apic->svr & APIC_SOFTWARE_ENABLE)) {
        apic->lvt_timer |= APIC_LVT_MASKED;
        apic->lvt_lint0 |= APIC_LVT_MASKED;
        apic->lvt_error |= APIC_LVT_MASKED;
    }
    return plain || offset == APIC_EOI;
}
