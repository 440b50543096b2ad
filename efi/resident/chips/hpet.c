/* Intel's IA-PC HPET specification, revision 1.0a. */
#include "resident/chips/hpet.h"

#include <hw/pit.h>

#include "resident/chips/mmio.h"

#define CAPABILITIES         0x000 /* GCAP_ID */
#define COUNTER_PERIOD       0x004 /* COUNTER_CLK_PERIOD */
#define CONFIGURATION        0x010 /* GEN_CONF */
#define COUNTER              0x0f0 /* MAIN_CNT */
#define COUNTER_HIGH         0x0f4
#define TIMER_CONTROL(n)     (0x100 + 0x20 * (n)) /* TIMn_CONF */
#define TIMER_COMPARATOR(n)  (0x108 + 0x20 * (n)) /* TIMn_COMP */
#define LAST_TIMER(bits)     ((bits) >> 8 & 0x1f) /* NUM_TIM_CAP */
#define CAN_ROUTE_AS_LEGACY  0x8000               /* LEG_RT_CAP */
#define RUNNING              0x0001               /* ENABLE_CNF */
#define ROUTED_AS_LEGACY     0x0002               /* LEG_RT_CNF */
#define TIMER_INTERRUPTS     0x0004               /* Tn_INT_ENB_CNF */
#define TIMER_PERIODIC       0x0008               /* Tn_TYPE_CNF */
#define TIMER_CAN_REPEAT     0x0010               /* Tn_PER_INT_CAP */
#define TIMER_SET_NEXT_MATCH 0x0040               /* Tn_VAL_SET_CNF */
#define TIMER_32_BIT         0x0100               /* Tn_32MODE_CNF */
#define TIMER_BY_MESSAGE     0x4000               /* Tn_FSB_EN_CNF */

/* In femtoseconds. */
#define LONGEST_PERIOD 100000000
#define BIOS_TICK      (1000000000000000ULL / PIT_HZ * PIT_BIOS_DIVISOR)

static unsigned timer_count(uint64_t hpet)
{
    uint32_t period = hpet ? mmio_read(hpet + COUNTER_PERIOD) : 0;

    return period && period <= LONGEST_PERIOD ? LAST_TIMER(mmio_read(hpet + CAPABILITIES)) + 1 : 0;
}

static void clear_bits(uint64_t address, uint32_t bits)
{
    mmio_write(address, mmio_read(address) & ~bits);
}

bool hpet_can_replace_pit(uint64_t hpet)
{
    return timer_count(hpet) && mmio_read(hpet + CAPABILITIES) & CAN_ROUTE_AS_LEGACY &&
           mmio_read(hpet + TIMER_CONTROL(0)) & TIMER_CAN_REPEAT;
}

bool hpet_is_routed_as_legacy(uint64_t hpet)
{
    return mmio_read(hpet + CONFIGURATION) & ROUTED_AS_LEGACY;
}

void hpet_silence(uint64_t hpet)
{
    unsigned count = timer_count(hpet);

    for (unsigned timer = 0; timer < count; timer++)
        clear_bits(hpet + TIMER_CONTROL(timer), TIMER_INTERRUPTS | TIMER_BY_MESSAGE);
    if (count)
        clear_bits(hpet + CONFIGURATION, ROUTED_AS_LEGACY);
}

void hpet_replace_pit(uint64_t hpet)
{
    uint32_t counts = BIOS_TICK / mmio_read(hpet + COUNTER_PERIOD);

    clear_bits(hpet + CONFIGURATION, RUNNING);
    mmio_write(hpet + COUNTER, 0);
    mmio_write(hpet + COUNTER_HIGH, 0);
    mmio_write(hpet + TIMER_CONTROL(0),
               TIMER_INTERRUPTS | TIMER_PERIODIC | TIMER_SET_NEXT_MATCH | TIMER_32_BIT);
    /* The first write sets the next match, the second the period. */
    mmio_write(hpet + TIMER_COMPARATOR(0), counts);
    mmio_write(hpet + TIMER_COMPARATOR(0), counts);
    mmio_write(hpet + CONFIGURATION, mmio_read(hpet + CONFIGURATION) | RUNNING | ROUTED_AS_LEGACY);
}
