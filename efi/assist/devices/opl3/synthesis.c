/* Operators make waves, and channels wire them together. Each works through a block at a time. */
#include <stddef.h>

#include "assist/devices/opl3/parts.h"

#define PHASE_TO_INDEX (32 - OPL3_WAVE_BITS)
#define HALF_CYCLE     (OPL3_WAVE_LENGTH / 2)
#define QUARTER_CYCLE  (OPL3_WAVE_LENGTH / 4)
#define FEEDBACK_SHIFT 9 /* less FB */

#define DRUM_VOLUME 2
#define NOISE_TAPS  0x400181 /* of a 23-bit shift register */

/* Where in their waves the metal drums stand, by studies of the chip's die. */
#define HI_HAT_LOUD  0xd0
#define HI_HAT_SOFT  0x34
#define CYMBAL_PLACE 0x80

/* A voice is a chain of operators. Each is either heard, or modulates the next. */
enum {
    HEAR_1 = 1 << 0,
    HEAR_2 = 1 << 1,
    HEAR_3 = 1 << 2,
    HEAR_4 = 1 << 3
};

/* The values of CHA and CHB. With a sum for each, a voice costs one addition and not two. */
enum {
    NOWHERE,
    LEFT,
    RIGHT,
    CENTRE,
    PLACES
};

/* The frames at hand: a block, or a part of one. */
struct stretch {
    unsigned count;
    int32_t signal[BLOCK_FRAMES]; /* the latest operator's output */
    int32_t sums[PLACES][BLOCK_FRAMES];
};

static const int32_t no_modulation[BLOCK_FRAMES];

static int32_t output_at(const int16_t *wave, uint32_t index, int32_t gain)
{
    return wave[index % OPL3_WAVE_LENGTH] * gain >> FRACTION_BITS;
}

static void run_operator(const struct opl3 *chip, struct opl3_operator *op,
                         const int32_t *modulation, struct stretch *stretch)
{
    const int16_t *wave = chip->waves[op->waveform];
    uint32_t phase = op->phase, step = op->phase_step;
    int32_t gain = op->gain;

    for (size_t i = 0, count = stretch->count; i < count; i++, phase += step)
        stretch->signal[i] = output_at(wave, (phase >> PHASE_TO_INDEX) + modulation[i], gain);
    op->phase = phase;
}

/* A chain's first operator can modulate itself, by the sum of its last two outputs. */
static void run_first_operator(const struct opl3 *chip, struct opl3_channel *channel,
                               struct stretch *stretch)
{
    struct opl3_operator *op = &channel->operators[OPL3_MODULATOR];
    unsigned feedback = (channel->connection & CONNECTION_FB) >> CONNECTION_FB_SHIFT;

    if (!feedback) {
        run_operator(chip, op, no_modulation, stretch);
        return;
    }

    const int16_t *wave = chip->waves[op->waveform];
    uint32_t phase = op->phase, step = op->phase_step;
    int32_t gain = op->gain, last = channel->last_outputs[0], earlier = channel->last_outputs[1];

    for (size_t i = 0, count = stretch->count; i < count; i++, phase += step) {
        int32_t modulation = (last + earlier) >> (FEEDBACK_SHIFT - feedback);

        earlier = last;
        stretch->signal[i] = last = output_at(wave, (phase >> PHASE_TO_INDEX) + modulation, gain);
    }
    op->phase = phase;
    channel->last_outputs[0] = last;
    channel->last_outputs[1] = earlier;
}

static int32_t *sum_for(struct stretch *stretch, const struct opl3_channel *channel)
{
    return stretch->sums[channel->connection / CONNECTION_LEFT % PLACES];
}

static inline void hear(struct stretch *stretch, const struct opl3_channel *channel, int32_t volume)
{
    int32_t *sum = sum_for(stretch, channel);

    for (size_t i = 0, count = stretch->count; i < count; i++)
        sum[i] += stretch->signal[i] * volume;
}

static void play_voice(struct opl3 *chip, unsigned index, struct stretch *stretch)
{
    /* By the CNT bits of the first and the second channel. */
    static const uint8_t four_operators[2][2] = {{HEAR_4, HEAR_2 | HEAR_4},
                                                 {HEAR_1 | HEAR_4, HEAR_1 | HEAR_3 | HEAR_4}};
    unsigned last_index = leads_pair(chip, index) ? index + PAIR_DISTANCE : index;
    struct opl3_channel *first = &chip->channels[index], *last = &chip->channels[last_index];
    unsigned adds = first->connection & CONNECTION_CNT, heard = adds ? HEAR_1 | HEAR_2 : HEAR_2;

    if (!(chip->sounding & (1U << index | 1U << last_index)))
        return;
    if (last != first)
        heard = four_operators[adds][last->connection & CONNECTION_CNT];

    run_first_operator(chip, first, stretch);
    for (unsigned next = 1;; next++, heard >>= 1) {
        struct opl3_channel *owner = next < OPL3_OPERATORS_PER_CHANNEL ? first : last;

        if (heard & HEAR_1)
            hear(stretch, last, 1);
        if (heard == HEAR_1)
            return;
        run_operator(chip, &owner->operators[next % OPL3_OPERATORS_PER_CHANNEL],
                     heard & HEAR_1 ? no_modulation : stretch->signal, stretch);
    }
}

static unsigned bit(unsigned value, unsigned number)
{
    return value >> number & 1;
}

static unsigned next_index(struct opl3_operator *op)
{
    op->phase += op->phase_step;
    return op->phase >> PHASE_TO_INDEX;
}

static int32_t drum_output(const struct opl3 *chip, const struct opl3_operator *op, unsigned index)
{
    return output_at(chip->waves[op->waveform], index, op->gain) * DRUM_VOLUME;
}

/* Hi-hat, snare and cymbal jump about in their waves, led by noise and by bits of two phases. */
static void play_small_drums(struct opl3 *chip, struct stretch *stretch)
{
    struct opl3_channel *first = &chip->channels[HI_HAT_SNARE_CHANNEL];
    struct opl3_channel *second = &chip->channels[TOM_CYMBAL_CHANNEL];
    struct opl3_operator *hi_hat = &first->operators[OPL3_MODULATOR];
    struct opl3_operator *snare = &first->operators[OPL3_CARRIER];
    struct opl3_operator *tom = &second->operators[OPL3_MODULATOR];
    struct opl3_operator *cymbal = &second->operators[OPL3_CARRIER];
    int32_t *first_sum = sum_for(stretch, first), *second_sum = sum_for(stretch, second);

    for (unsigned i = 0; i < stretch->count; i++) {
        unsigned hh = next_index(hi_hat), tc = next_index(cymbal), noise = chip->noise & 1;
        unsigned ring =
            (bit(hh, 2) ^ bit(hh, 7)) | (bit(hh, 3) ^ bit(tc, 5)) | (bit(tc, 3) ^ bit(tc, 5));
        unsigned rattle = bit(hh, 8), snare_place = (rattle ^ noise) * QUARTER_CYCLE;
        unsigned hi_hat_place = ring ^ noise ? HI_HAT_LOUD : HI_HAT_SOFT;

        chip->noise = chip->noise >> 1 ^ (noise ? NOISE_TAPS : 0);
        first_sum[i] += drum_output(chip, hi_hat, ring * HALF_CYCLE + hi_hat_place);
        first_sum[i] += drum_output(chip, snare, rattle * HALF_CYCLE + snare_place);
        second_sum[i] += drum_output(chip, tom, next_index(tom));
        second_sum[i] += drum_output(chip, cymbal, ring * HALF_CYCLE + CYMBAL_PLACE);
    }
}

/* Like a voice, but its first operator is never heard. */
static void play_bass_drum(struct opl3 *chip, struct stretch *stretch)
{
    struct opl3_channel *channel = &chip->channels[BASS_DRUM_CHANNEL];

    run_first_operator(chip, channel, stretch);
    run_operator(chip, &channel->operators[OPL3_CARRIER],
                 channel->connection & CONNECTION_CNT ? no_modulation : stretch->signal, stretch);
    hear(stretch, channel, DRUM_VOLUME);
}

static void play(struct opl3 *chip, struct stretch *stretch)
{
    for (unsigned index = 0; index < OPL3_CHANNELS; index++)
        if (!is_drum_channel(chip, index) && !follows_in_pair(chip, index))
            play_voice(chip, index, stretch);
    if (!(chip->rhythm & RHYTHM_RYT))
        return;
    if (bit(chip->sounding, BASS_DRUM_CHANNEL))
        play_bass_drum(chip, stretch);
    if (bit(chip->sounding, HI_HAT_SNARE_CHANNEL) || bit(chip->sounding, TOM_CYMBAL_CHANNEL))
        play_small_drums(chip, stretch);
}

static void add_sound(struct opl3 *chip, int32_t (*frames)[2], unsigned count)
{
    struct stretch stretch = {.count = count};

    play(chip, &stretch);
    for (unsigned i = 0; i < count; i++) {
        frames[i][0] += stretch.sums[LEFT][i] + stretch.sums[CENTRE][i];
        frames[i][1] += stretch.sums[RIGHT][i] + stretch.sums[CENTRE][i];
    }
}

/* Blocks go on from call to call, so the sound does not depend on how the caller cuts it up. */
void opl3_mix(struct opl3 *chip, int32_t (*frames)[2], unsigned count)
{
    while (count) {
        if (!chip->frames_left)
            opl3_begin_block(chip);

        unsigned part = count < chip->frames_left ? count : chip->frames_left;
        if (chip->sounding)
            add_sound(chip, frames, part);
        chip->frames_left -= part;
        frames += part;
        count -= part;
    }
}
