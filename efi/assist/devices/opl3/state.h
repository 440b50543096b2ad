/* What a YMF262 holds. Attenuations count in the envelope's steps of 0.1875 dB. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define OPL3_CHANNELS       18
#define OPL3_TIMERS         2
#define OPL3_WAVEFORMS      8
#define OPL3_WAVE_BITS      10
#define OPL3_WAVE_LENGTH    (1 << OPL3_WAVE_BITS)
#define OPL3_STEPS_PER_6_DB 32

/* A channel's operators, named for their jobs in frequency modulation. */
enum {
    OPL3_MODULATOR,
    OPL3_CARRIER,
    OPL3_OPERATORS_PER_CHANNEL
};

enum opl3_stage {
    OPL3_RELEASE,
    OPL3_ATTACK,
    OPL3_DECAY,
    OPL3_SUSTAIN,
    OPL3_STAGES
};

struct opl3_envelope {
    enum opl3_stage stage;
    uint32_t speeds[OPL3_STAGES]; /* steps in a block, in fixed point */
    uint32_t progress;            /* towards the next step */
    int attenuation, sustain_attenuation;
    bool attacks_at_once;
};

struct opl3_operator {
    uint8_t character, level, attack_decay, sustain_release, waveform; /* its registers */
    struct opl3_envelope envelope;
    uint32_t phase, phase_step; /* a cycle is 2^32 */
    unsigned attenuation;       /* from TL and KSL */
    int32_t gain;               /* during this block, in fixed point */
};

struct opl3_channel {
    uint8_t f_number_low, key_block, connection; /* its registers */
    struct opl3_operator operators[OPL3_OPERATORS_PER_CHANNEL];
    int32_t last_outputs[2]; /* the modulator's, for feedback */
};

struct opl3_timer {
    uint8_t preset;
    bool is_running;
    uint64_t overflow_tick;
};

struct opl3 {
    uint16_t address;
    uint8_t flags, timer_control, connection_select, rhythm;
    bool is_opl3, note_select; /* NEW and NTS */
    struct opl3_timer timers[OPL3_TIMERS];

    struct opl3_channel channels[OPL3_CHANNELS];
    uint32_t sounding; /* a bit for each channel */
    uint32_t noise;
    uint64_t blocks;
    unsigned frames_left; /* in this block */
    unsigned vibrato_position;

    int32_t gains[OPL3_STEPS_PER_6_DB];
    int16_t waves[OPL3_WAVEFORMS][OPL3_WAVE_LENGTH];
};
