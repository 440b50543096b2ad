#include "abuse_opl3.h"

#include <string.h>

#include "assist/devices/opl3/opl3.h"
#include "require.h"

#define MOST_FRAMES       32
#define STATUS_UNUSED     0x1f
#define LOUDEST_OPERATORS (2 * 4096 * OPL3_CHANNELS * OPL3_OPERATORS_PER_CHANNEL)

static void compare_sound(struct opl3 *whole, struct opl3 *cut, unsigned count, unsigned cut_at)
{
    int32_t expected[MOST_FRAMES][2] = {0}, frames[MOST_FRAMES][2] = {0};
    int32_t limit = opl3_is_sounding(whole) ? LOUDEST_OPERATORS : 0;

    opl3_mix(whole, expected, count);
    opl3_mix(cut, frames, cut_at);
    opl3_mix(cut, frames + cut_at, count - cut_at);
    REQUIRE(memcmp(frames, expected, sizeof(frames)) == 0);
    for (unsigned i = 0; i < MOST_FRAMES; i++)
        REQUIRE(abs(frames[i][0]) + abs(frames[i][1]) <= (i < count ? 2 * limit : 0));
}

/* Two chips get the same writes. One is also read, and mixed in two parts, to no effect. */
void abuse_opl3(const uint8_t *bytes, size_t size)
{
    static struct opl3 whole, cut;
    struct script script = {bytes, size};
    uint64_t now = 0;

    opl3_reset(&whole);
    opl3_reset(&cut);
    while (script.left) {
        uint8_t action = next_byte(&script), address = next_byte(&script);
        uint8_t value = next_byte(&script);
        unsigned port = action & 2, count = address % MOST_FRAMES + 1;
        uint64_t wait = (uint64_t)value << (action >> 4) * 2;

        REQUIRE(!(opl3_read(&cut, 0, now + wait / 2) & STATUS_UNUSED));
        now += wait;
        opl3_write(&whole, port, address, now);
        opl3_write(&whole, port + 1, value, now);
        opl3_write(&cut, port, address, now);
        opl3_write(&cut, port + 1, value, now);
        if (action & 1)
            REQUIRE(opl3_read(&whole, value % 4, now) == opl3_read(&cut, value % 4, now));
        if (action & 4)
            compare_sound(&whole, &cut, count, value % count);
    }
}
