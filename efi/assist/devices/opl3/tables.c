/* The chip adds logarithms where this model multiplies, so the tables here are linear. */
#include "assist/devices/opl3/parts.h"

#define PEAK    4084 /* of an operator's output */
#define HALF    (OPL3_WAVE_LENGTH / 2)
#define QUARTER (OPL3_WAVE_LENGTH / 4)

#define GAIN_PER_STEP 64132 /* 2^(-1/32), in fixed point */

/* With d as the angle between entries. The first lies at d/2. */
#define FIRST_SINE        821136 /* PEAK * sin(d/2), in fixed point */
#define INVERSE_D_SQUARED 26561

enum {
    SINE,
    HALF_SINE,
    ABSOLUTE_SINE,
    PULSE_SINE,
    ALTERNATING_SINE,
    CAMEL_SINE,
    SQUARE,
    DERIVED_SQUARE
};

/* A mass on a spring: the slope falls in proportion to the height. */
static void compute_sine(int16_t *sine)
{
    int32_t height = FIRST_SINE, slope = 2 * FIRST_SINE;

    for (unsigned i = 0; i < QUARTER; i++) {
        int16_t value = (height + FIXED_ONE / 2) >> FRACTION_BITS;

        sine[i] = sine[HALF - 1 - i] = value;
        sine[HALF + i] = sine[OPL3_WAVE_LENGTH - 1 - i] = -value;
        slope -= (height + INVERSE_D_SQUARED / 2) / INVERSE_D_SQUARED;
        height += slope;
    }
}

/* What it does not write must be zero already. */
void opl3_compute_tables(struct opl3 *chip)
{
    int16_t(*waves)[OPL3_WAVE_LENGTH] = chip->waves;
    const int16_t *sine = waves[SINE];

    chip->gains[0] = FIXED_ONE;
    for (unsigned i = 1; i < OPL3_STEPS_PER_6_DB; i++)
        chip->gains[i] = (uint32_t)chip->gains[i - 1] * GAIN_PER_STEP >> FRACTION_BITS;

    compute_sine(waves[SINE]);
    for (unsigned i = 0; i < HALF; i++) {
        int16_t falling = PEAK * gain_of(chip, i) >> FRACTION_BITS;

        waves[HALF_SINE][i] = sine[i];
        waves[ABSOLUTE_SINE][i] = waves[ABSOLUTE_SINE][HALF + i] = sine[i];
        waves[PULSE_SINE][i] = waves[PULSE_SINE][HALF + i] = i < QUARTER ? sine[i] : 0;
        waves[ALTERNATING_SINE][i] = sine[2 * i];
        waves[CAMEL_SINE][i] = sine[2 * i % HALF];
        waves[SQUARE][i] = PEAK;
        waves[SQUARE][HALF + i] = -PEAK;
        waves[DERIVED_SQUARE][i] = falling;
        waves[DERIVED_SQUARE][OPL3_WAVE_LENGTH - 1 - i] = -falling;
    }
}
