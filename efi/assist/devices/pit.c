#include "assist/devices/pit.h"

#include <hw/pit.h>

#include "time_units.h"

#define SELECT_SHIFT     6 /* SC1 and SC0 */
#define SELECT_READ_BACK 3
#define READ_BACK_CNT0   0x02
#define READ_BACK_STATUS 0x10 /* these two are active low */
#define READ_BACK_COUNT  0x20

/* What a PC wires to each counter's output. */
enum {
    IRQ0,
    REFRESH,
    SPEAKER
};

#define REFRESH_DIVISOR 18

static uint64_t clock_at(uint64_t time)
{
    return periods_in(time, PIT_HZ);
}

static uint64_t time_of(uint64_t clock)
{
    return clock / PIT_HZ * NANOSECONDS_PER_SECOND +
           (clock % PIT_HZ * NANOSECONDS_PER_SECOND + PIT_HZ - 1) / PIT_HZ;
}

static void catch_up(struct pit *pit, uint64_t now)
{
    uint64_t clock = clock_at(now);

    for (unsigned i = 0; i < PIT_COUNTERS; i++)
        pit_counter_run(&pit->counters[i], clock - pit->clock);
    pit->clock = clock;
}

void pit_reset(struct pit *pit, uint64_t now)
{
    static const struct {
        uint8_t control;
        uint16_t count;
    } settings[PIT_COUNTERS] = {
        {PIT_LOW_THEN_HIGH | PIT_MODE_SQUARE_WAVE, (uint16_t)PIT_BIOS_DIVISOR},
        {PIT_LOW_ONLY | PIT_MODE_RATE, REFRESH_DIVISOR},
        {PIT_LOW_THEN_HIGH | PIT_MODE_SQUARE_WAVE, PIT_BEEP_DIVISOR},
    };

    *pit = (struct pit){.clock = clock_at(now)};
    for (unsigned i = 0; i < PIT_COUNTERS; i++)
        pit->counters[i] = (struct pit_counter){.control = settings[i].control,
                                                .written = settings[i].count,
                                                .has_count = true,
                                                .loads_next = true,
                                                .gate = i != SPEAKER};
}

uint8_t pit_read(struct pit *pit, uint16_t port, uint64_t now)
{
    catch_up(pit, now);
    if (port == PORT_B)
        return pit->port_b | (pit->counters[REFRESH].rises % 2 ? PORT_B_REFRESH : 0) |
               (pit_counter_output(&pit->counters[SPEAKER]) ? PORT_B_OUT2 : 0);
    if (port < PIT_CHANNEL0 || port > PIT_CHANNEL2)
        return PORT_FLOATING;
    return pit_counter_read(&pit->counters[port - PIT_CHANNEL0]);
}

static void read_back(struct pit *pit, uint8_t command)
{
    for (unsigned i = 0; i < PIT_COUNTERS; i++) {
        if (!(command & READ_BACK_CNT0 << i))
            continue;
        if (!(command & READ_BACK_COUNT))
            pit_counter_latch(&pit->counters[i]);
        if (!(command & READ_BACK_STATUS))
            pit_counter_latch_status(&pit->counters[i]);
    }
}

void pit_write(struct pit *pit, uint16_t port, uint8_t value, uint64_t now)
{
    unsigned selected = value >> SELECT_SHIFT;

    catch_up(pit, now);
    if (port == PORT_B) {
        pit->port_b = value & PORT_B_WRITABLE;
        pit_counter_set_gate(&pit->counters[SPEAKER], value & PORT_B_GATE2);
    } else if (port >= PIT_CHANNEL0 && port <= PIT_CHANNEL2) {
        pit_counter_write(&pit->counters[port - PIT_CHANNEL0], value);
    } else if (selected == SELECT_READ_BACK) {
        read_back(pit, value);
    } else if ((value & PIT_LOW_THEN_HIGH) == PIT_LATCH) {
        pit_counter_latch(&pit->counters[selected]);
    } else {
        pit_counter_program(&pit->counters[selected], value % (1 << SELECT_SHIFT));
    }
}

uint64_t pit_take_ticks(struct pit *pit, uint64_t now)
{
    catch_up(pit, now);

    uint64_t ticks = pit->counters[IRQ0].rises;
    pit->counters[IRQ0].rises = 0;
    return ticks;
}

uint64_t pit_next_tick(const struct pit *pit)
{
    uint32_t pulses = pit_counter_until_rise(&pit->counters[IRQ0]);

    return pulses ? time_of(pit->clock + pulses) : PIT_NEVER;
}

uint64_t pit_period(const struct pit *pit)
{
    return time_of(pit_counter_period(&pit->counters[IRQ0]));
}
