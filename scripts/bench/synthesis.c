/* Times the OPL3 model on the host, as the loader compiles it, beside libadplug's Nuked OPL3. */
#include <adplug/nukedopl.h>
#include <stdio.h>
#include <time.h>

#include "assist/devices/opl3/opl3.h"

#define RATE   48000
#define FRAMES 240
#define CALLS  (2 * RATE / FRAMES)
#define ROUNDS 5

static struct opl3 chip;
static opl3_chip reference;

static void put(unsigned reg, uint8_t value)
{
    opl3_write(&chip, reg >> 8 << 1, reg, 0);
    opl3_write(&chip, 1, value, 0);
    OPL3_WriteReg(&reference, reg, value);
}

/* All 18 voices hold a note, with feedback, tremolo and vibrato. */
static void press_all_keys(void)
{
    static const struct {
        uint8_t first, count, value;
    } settings[] = {{0x20, 22, 0xe1}, {0x40, 22, 0x10}, {0x60, 22, 0xf4}, {0x80, 22, 0x24},
                    {0xc0, 9, 0x38},  {0xa0, 9, 0x44},  {0xb0, 9, 0x32}};

    opl3_reset(&chip);
    OPL3_Reset(&reference, RATE);
    put(0x105, 1);
    for (unsigned i = 0; i < sizeof(settings) / sizeof(settings[0]); i++)
        for (unsigned n = 0; n < settings[i].count; n++) {
            put(settings[i].first + n, settings[i].value);
            put(0x100 + settings[i].first + n, settings[i].value);
        }
}

static bool ours(void)
{
    int32_t frames[FRAMES][2] = {0};

    opl3_mix(&chip, frames, FRAMES);
    return frames[0][0] || frames[FRAMES - 1][0];
}

static bool theirs(void)
{
    int16_t frames[FRAMES][2];

    OPL3_GenerateStream(&reference, frames[0], FRAMES);
    return frames[0][0] || frames[FRAMES - 1][0];
}

/* The best of several rounds of two seconds of sound, in microseconds of the processor's time. */
static bool print_time(bool (*work)(void))
{
    clock_t best = 0;

    for (unsigned round = 0; round < ROUNDS; round++) {
        press_all_keys();

        clock_t start = clock();
        for (unsigned call = 0; call < CALLS; call++)
            if (!work())
                return false;

        clock_t taken = clock() - start;
        best = !round || taken < best ? taken : best;
    }
    return printf("%ld\n", (long)best) > 0;
}

int main(void)
{
    return !(print_time(ours) && print_time(theirs));
}
