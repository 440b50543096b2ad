/* The PC's speaker: the output of the PIT's channel 2, and a bit of port 61h. */
#pragma once

#include "assist/devices/pit.h"
#include "assist/devices/sound_rate.h"

struct speaker {
    struct pit_counter counter; /* a copy, which runs on by the frames */
    bool is_connected;
    uint64_t clock;     /* as in struct pit */
    uint32_t high;      /* pulses of the frame that has begun */
    int32_t rest;       /* where the cone has settled, as it passes no steady level */
    unsigned to_settle; /* frames */
};

/* After a write to the PIT or port 61h. All whole frames up to then have been mixed. */
void speaker_follow(struct speaker *speaker, const struct pit *pit);

/* Frames are counted from time 0. Those before this one need no mixing. */
void speaker_skip_to(struct speaker *speaker, uint64_t frame);

bool speaker_is_sounding(const struct speaker *speaker);

/* Adds to the frames. */
void speaker_mix(struct speaker *speaker, uint64_t first, int32_t (*frames)[2], unsigned count);
