/* From the registers, tremolo and vibrato to each operator's pitch, key and gain. */
#include "assist/devices/opl3/parts.h"

#define F_NUMBER_BITS 10
#define TOP_OCTAVE    7

/* At a multiple of 1, the chip adds F-NUMBER * 2^BLOCK to a phase of this many bits. */
#define CHIP_PHASE_BITS 20
#define PHASE_BITS      32

#define STEPS_PER_TL   4 /* 0.75 dB */
#define KSL_INDEX_BITS 4

/* In the chip's samples: 3.7 Hz and 6.1 Hz. */
#define TREMOLO_POSITIONS 210
#define TREMOLO_SAMPLES   64
#define VIBRATO_POSITIONS 8
#define VIBRATO_SAMPLES   1024

#define DEEP_TREMOLO_SHIFT    2 /* 4.8 dB */
#define SHALLOW_TREMOLO_SHIFT 4 /* 1 dB */
#define VIBRATO_DEPTH_SHIFT   7 /* 14 cents */

struct pitch {
    unsigned f_number, octave;
};

static int vibrato_offset(const struct opl3 *chip, unsigned f_number)
{
    static const int8_t halves[VIBRATO_POSITIONS] = {0, 1, 2, 1, 0, -1, -2, -1};
    int offset = (int)(f_number >> VIBRATO_DEPTH_SHIFT) * halves[chip->vibrato_position] / 2;

    return chip->rhythm & RHYTHM_DVB ? offset : offset / 2;
}

static uint32_t phase_step(const struct opl3 *chip, uint8_t character, struct pitch pitch)
{
    static const uint8_t halves[] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};

    if (character & CHARACTER_VIB)
        pitch.f_number += vibrato_offset(chip, pitch.f_number);

    /* The chip drops the lowest bit, before and after it multiplies. */
    uint64_t step =
        (pitch.f_number << pitch.octave) / 2 * halves[character & CHARACTER_MULT] / 2 * 2;
    return (step << (PHASE_BITS - CHIP_PHASE_BITS)) * CHIP_HZ / SOUND_RATE;
}

/* KSL makes high notes softer: by 0, 3, 1.5 or 6 dB an octave. */
static unsigned key_attenuation(uint8_t level, struct pitch pitch)
{
    /* The datasheet's row for the top octave, at 6 dB an octave. */
    static const uint8_t top_octave[1 << KSL_INDEX_BITS] = {0,   96,  128, 148, 160, 172, 180, 188,
                                                            192, 200, 204, 208, 212, 216, 220, 224};
    static const uint8_t quarters[] = {0, 2, 1, 4};
    int steps = top_octave[pitch.f_number >> (F_NUMBER_BITS - KSL_INDEX_BITS)] -
                (int)(TOP_OCTAVE - pitch.octave) * OPL3_STEPS_PER_6_DB;

    return steps > 0 ? steps * quarters[level >> LEVEL_KSL_SHIFT] / 4 : 0;
}

/* KSR makes them shorter, by half octaves. NTS says which bit splits an octave. */
static unsigned key_scale(const struct opl3 *chip, struct pitch pitch)
{
    return pitch.octave * 2 + (pitch.f_number >> (F_NUMBER_BITS - 1 - chip->note_select) & 1);
}

static bool is_struck(const struct opl3 *chip, unsigned index, unsigned role)
{
    static const uint8_t drums[][OPL3_OPERATORS_PER_CHANNEL] = {
        {RHYTHM_BD, RHYTHM_BD}, {RHYTHM_HH, RHYTHM_SD}, {RHYTHM_TOM, RHYTHM_TC}};

    return is_drum_channel(chip, index) && chip->rhythm & drums[index - BASS_DRUM_CHANNEL][role];
}

static void note_if_sounding(struct opl3 *chip, unsigned index)
{
    const struct opl3_operator *operators = chip->channels[index].operators;

    if (is_alive(&operators[OPL3_CARRIER].envelope) ||
        is_alive(&operators[OPL3_MODULATOR].envelope))
        chip->sounding |= 1U << index;
    else
        chip->sounding &= ~(1U << index);
}

void opl3_refresh_channel(struct opl3 *chip, unsigned index)
{
    const struct opl3_channel *leader =
        &chip->channels[follows_in_pair(chip, index) ? index - PAIR_DISTANCE : index];
    struct pitch pitch = {(leader->key_block & KEY_F_NUMBER_HIGH) << 8 | leader->f_number_low,
                          (leader->key_block & KEY_BLOCK) >> KEY_BLOCK_SHIFT};

    for (unsigned role = 0; role < OPL3_OPERATORS_PER_CHANNEL; role++) {
        struct opl3_operator *op = &chip->channels[index].operators[role];

        op->phase_step = phase_step(chip, op->character, pitch);
        op->attenuation = (op->level & LEVEL_TL) * STEPS_PER_TL + key_attenuation(op->level, pitch);
        opl3_envelope_set_rates(op, key_scale(chip, pitch));
        opl3_envelope_set_key(op, leader->key_block & KEY_ON || is_struck(chip, index, role));
    }
    note_if_sounding(chip, index);
}

void opl3_refresh_all(struct opl3 *chip)
{
    for (unsigned index = 0; index < OPL3_CHANNELS; index++)
        opl3_refresh_channel(chip, index);
}

static unsigned tremolo_attenuation(const struct opl3 *chip, uint64_t samples)
{
    unsigned position = samples / TREMOLO_SAMPLES % TREMOLO_POSITIONS;
    unsigned height = position < TREMOLO_POSITIONS / 2 ? position : TREMOLO_POSITIONS - position;

    return height >> (chip->rhythm & RHYTHM_DAM ? DEEP_TREMOLO_SHIFT : SHALLOW_TREMOLO_SHIFT);
}

void opl3_begin_block(struct opl3 *chip)
{
    uint64_t samples = chip->blocks++ * BLOCK_FRAMES * CHIP_HZ / SOUND_RATE;
    unsigned tremolo = tremolo_attenuation(chip, samples);
    unsigned vibrato_position = samples / VIBRATO_SAMPLES % VIBRATO_POSITIONS;

    if (vibrato_position != chip->vibrato_position) {
        chip->vibrato_position = vibrato_position;
        opl3_refresh_all(chip);
    }
    for (uint32_t left = chip->sounding; left; left &= left - 1) {
        unsigned index = __builtin_ctz(left);

        for (unsigned role = 0; role < OPL3_OPERATORS_PER_CHANNEL; role++) {
            struct opl3_operator *op = &chip->channels[index].operators[role];

            opl3_envelope_run_block(&op->envelope);
            op->gain = gain_of(chip, op->envelope.attenuation + op->attenuation +
                                         (op->character & CHARACTER_AM ? tremolo : 0));
        }
        note_if_sounding(chip, index);
    }
    chip->frames_left = BLOCK_FRAMES;
}

bool opl3_is_sounding(const struct opl3 *chip)
{
    return chip->sounding;
}
