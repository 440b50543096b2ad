#include <hw/pit.h>

#include "assist/devices/pit_ticks.h"
#include "port_abuse.h"
#include "require.h"

static void check_next_tick(struct pit pit, uint64_t now)
{
    pit_take_ticks(&pit, now);

    uint64_t next = pit_next_tick(&pit);
    if (next == PIT_NEVER) {
        REQUIRE(!pit_take_ticks(&pit, now + TICKS_LONGEST_DEBT));
    } else {
        REQUIRE(next > now && !pit_take_ticks(&pit, next - 1));
        REQUIRE(pit_take_ticks(&pit, next) == 1);
    }
}

/* Two chips get the same accesses. Only one is also looked at between them, to no effect. */
void abuse_pit(const uint8_t *bytes, size_t size)
{
    static const uint16_t ports[] = {0x40, 0x40, 0x41, 0x42, 0x42, 0x43, 0x43, PORT_B};
    struct script script = {bytes, size};
    struct pit_ticks ticks = {0};
    struct pit pit, watched;
    uint64_t now = 0;

    pit_reset(&pit, now);
    pit_reset(&watched, now);
    while (script.left) {
        uint8_t action = next_byte(&script), value = next_byte(&script);
        uint16_t port = ports[action % 8];
        uint64_t wait = (uint64_t)next_byte(&script) << (action >> 4) * 2;

        if (pit_ticks_update(&ticks, &watched, (struct irq_state){value & 1, value & 2},
                             now + wait / 3))
            pit_ticks_answer(&ticks, &watched, now + wait / 2);
        REQUIRE(ticks.due >= now + TICKS_SHORTEST_GAP);
        REQUIRE(ticks.owed * ticks.period <= TICKS_LONGEST_DEBT);
        now += wait;
        if (action & 8) {
            REQUIRE(pit_read(&pit, port, now) == pit_read(&watched, port, now));
        } else {
            pit_write(&pit, port, value, now);
            pit_write(&watched, port, value, now);
        }
        check_next_tick(pit, now);
    }
}
