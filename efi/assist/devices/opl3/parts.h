/* What the parts of the YMF262 model share. */
#pragma once

#include "assist/devices/opl3/opl3.h"
#include "assist/devices/sound_rate.h"

#define CHIP_HZ 49716 /* 14.318 MHz / 288 */

/* Envelopes, tremolo and vibrato stand still for this many frames, half a millisecond. */
#define BLOCK_FRAMES 24

#define FRACTION_BITS 16
#define FIXED_ONE     (1 << FRACTION_BITS)

#define MAX_ATTENUATION   511
#define CHANNELS_PER_BANK 9
#define PAIR_DISTANCE     3 /* between the two channels of a four-operator voice */

/* An operator's registers. */
#define CHARACTER_AM    0x80
#define CHARACTER_VIB   0x40
#define CHARACTER_EGT   0x20
#define CHARACTER_KSR   0x10
#define CHARACTER_MULT  0x0f
#define LEVEL_KSL_SHIFT 6
#define LEVEL_TL        0x3f

/* A channel's. */
#define KEY_ON              0x20
#define KEY_BLOCK           0x1c
#define KEY_BLOCK_SHIFT     2
#define KEY_F_NUMBER_HIGH   0x03
#define CONNECTION_RIGHT    0x20 /* CHB */
#define CONNECTION_LEFT     0x10 /* CHA */
#define CONNECTION_FB       0x0e
#define CONNECTION_FB_SHIFT 1
#define CONNECTION_CNT      0x01

/* Register BDh. */
#define RHYTHM_DAM 0x80
#define RHYTHM_DVB 0x40
#define RHYTHM_RYT 0x20
#define RHYTHM_BD  0x10
#define RHYTHM_SD  0x08
#define RHYTHM_TOM 0x04
#define RHYTHM_TC  0x02
#define RHYTHM_HH  0x01

enum {
    BASS_DRUM_CHANNEL = 6,
    HI_HAT_SNARE_CHANNEL,
    TOM_CYMBAL_CHANNEL
};

static inline bool is_drum_channel(const struct opl3 *chip, unsigned index)
{
    return chip->rhythm & RHYTHM_RYT && index >= BASS_DRUM_CHANNEL && index <= TOM_CYMBAL_CHANNEL;
}

/* In four-operator voices. The first three channels of each bank can lead the next three. */
static inline bool leads_pair(const struct opl3 *chip, unsigned index)
{
    unsigned bank = index >= CHANNELS_PER_BANK, place = index - bank * CHANNELS_PER_BANK;

    return chip->is_opl3 && place < PAIR_DISTANCE &&
           chip->connection_select >> (bank * PAIR_DISTANCE + place) & 1;
}

static inline bool follows_in_pair(const struct opl3 *chip, unsigned index)
{
    return index >= PAIR_DISTANCE && leads_pair(chip, index - PAIR_DISTANCE);
}

static inline int32_t gain_of(const struct opl3 *chip, unsigned attenuation)
{
    if (attenuation >= MAX_ATTENUATION)
        return 0;
    return chip->gains[attenuation % OPL3_STEPS_PER_6_DB] >> attenuation / OPL3_STEPS_PER_6_DB;
}

/* tables.c */
void opl3_compute_tables(struct opl3 *chip);

/* envelope.c */
void opl3_envelope_set_rates(struct opl3_operator *op, unsigned key_scale);
void opl3_envelope_set_key(struct opl3_operator *op, bool is_down);
void opl3_envelope_run_block(struct opl3_envelope *envelope);

static inline bool is_alive(const struct opl3_envelope *envelope)
{
    return envelope->attenuation < MAX_ATTENUATION ||
           (envelope->stage == OPL3_ATTACK && envelope->speeds[OPL3_ATTACK]);
}

/* channels.c. A refresh works out again all that follows from the registers. */
void opl3_refresh_channel(struct opl3 *chip, unsigned index);
void opl3_refresh_all(struct opl3 *chip);
void opl3_begin_block(struct opl3 *chip);
