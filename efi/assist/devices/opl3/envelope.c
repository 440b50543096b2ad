/* An operator's envelope: attack, decay, sustain and release. */
#include "assist/devices/opl3/parts.h"

#define NIBBLE_BITS 4
#define LOW_NIBBLE  0x0f

#define RATES_PER_DOUBLING 4
#define TOP_RATE           60
#define WEAK_SCALING_SHIFT 2 /* without KSR */
/* Rate 0 would take a step in 8192 of the chip's samples. This is its speed over a block. */
#define BASE_SPEED_TIMES_HZ ((uint64_t)FIXED_ONE / 8192 * BLOCK_FRAMES * CHIP_HZ)
#define SPEED_FRACTION_BITS 8
#define BASE_SPEED          ((uint32_t)((BASE_SPEED_TIMES_HZ << SPEED_FRACTION_BITS) / SOUND_RATE))

#define ATTACK_DIVISOR 8
#define STEPS_PER_SL   16 /* 3 dB */
#define LOWEST_SL      15
#define INAUDIBLE      496 /* 93 dB, which that level stands for */

static unsigned rate_of(unsigned setting, unsigned key_scale)
{
    unsigned rate = setting ? setting * RATES_PER_DOUBLING + key_scale : 0;

    return rate < TOP_RATE ? rate : TOP_RATE;
}

/* Between two doublings, it grows in equal parts. */
static uint32_t speed_of(unsigned setting, unsigned key_scale)
{
    unsigned rate = rate_of(setting, key_scale);
    uint32_t speed =
        BASE_SPEED / RATES_PER_DOUBLING * (RATES_PER_DOUBLING + rate % RATES_PER_DOUBLING);

    return rate ? speed << rate / RATES_PER_DOUBLING >> SPEED_FRACTION_BITS : 0;
}

void opl3_envelope_set_rates(struct opl3_operator *op, unsigned key_scale)
{
    struct opl3_envelope *envelope = &op->envelope;
    unsigned attack = op->attack_decay >> NIBBLE_BITS, sustain = op->sustain_release >> NIBBLE_BITS;
    uint32_t *speeds = envelope->speeds;

    if (!(op->character & CHARACTER_KSR))
        key_scale >>= WEAK_SCALING_SHIFT;
    speeds[OPL3_ATTACK] = speed_of(attack, key_scale);
    speeds[OPL3_DECAY] = speed_of(op->attack_decay & LOW_NIBBLE, key_scale);
    speeds[OPL3_RELEASE] = speed_of(op->sustain_release & LOW_NIBBLE, key_scale);
    speeds[OPL3_SUSTAIN] = op->character & CHARACTER_EGT ? 0 : speeds[OPL3_RELEASE];
    envelope->attacks_at_once = rate_of(attack, key_scale) == TOP_RATE;
    envelope->sustain_attenuation = sustain == LOWEST_SL ? INAUDIBLE : sustain * STEPS_PER_SL;
}

/* A note starts its wave afresh, but its envelope from where the last note left it. */
void opl3_envelope_set_key(struct opl3_operator *op, bool is_down)
{
    struct opl3_envelope *envelope = &op->envelope;

    if (!is_down) {
        envelope->stage = OPL3_RELEASE;
    } else if (envelope->stage == OPL3_RELEASE) {
        op->phase = 0;
        envelope->stage = OPL3_ATTACK;
        if (envelope->attacks_at_once)
            envelope->attenuation = 0;
    }
}

/* Each step takes a share of what is left, so the attack is a curve where the others are lines. */
static void attack(struct opl3_envelope *envelope, unsigned steps)
{
    for (; steps && envelope->attenuation; steps--)
        envelope->attenuation -= envelope->attenuation / ATTACK_DIVISOR + 1;
    if (!envelope->attenuation)
        envelope->stage = OPL3_DECAY;
}

static void fade(struct opl3_envelope *envelope, unsigned steps)
{
    int next = envelope->attenuation + steps, sustain = envelope->sustain_attenuation;

    if (envelope->stage == OPL3_DECAY && next >= sustain) {
        envelope->stage = OPL3_SUSTAIN;
        next = envelope->attenuation > sustain ? envelope->attenuation : sustain;
    }
    envelope->attenuation = next < INAUDIBLE ? next : MAX_ATTENUATION;
}

void opl3_envelope_run_block(struct opl3_envelope *envelope)
{
    uint32_t progress = envelope->progress + envelope->speeds[envelope->stage];

    envelope->progress = progress % FIXED_ONE;
    if (envelope->stage == OPL3_ATTACK)
        attack(envelope, progress / FIXED_ONE);
    else
        fade(envelope, progress / FIXED_ONE);
}
