/* A Sound Blaster 16 without its FM chip: DSP 4.05, and a CT1745 that has the Pro's registers. */
#pragma once

#include <hw/blaster.h>

#include "assist/devices/disk_image.h"

#define BLASTER_GAIN_BITS   8
#define BLASTER_UNITY_GAIN  (1 << BLASTER_GAIN_BITS)
#define BLASTER_FIFO_FRAMES 256

enum blaster_format {
    BLASTER_PCM8,
    BLASTER_PCM16,
    /* These three are their bits to a sample. */
    BLASTER_ADPCM2 = 2,
    BLASTER_ADPCM3,
    BLASTER_ADPCM4,
    BLASTER_SILENCE, /* needs no DMA */
};

struct blaster_mode {
    uint8_t format;
    bool is_auto, is_input, is_signed, is_stereo;
    bool shares_rate;     /* between the sides, as on a Pro */
    bool needs_reference; /* the next byte is ADPCM's first level */
};

struct blaster_transfer {
    struct blaster_mode mode;
    /* In DMA cycles: the rest of this block, and a last block that is to follow it. */
    uint32_t left, last_block;
    bool is_paused;
    bool has_left_side; /* of the FIFO's next frame */
    uint8_t adpcm_level, adpcm_shift;
};

struct blaster_dac {
    int16_t fifo[BLASTER_FIFO_FRAMES][2];
    uint8_t head, tail;
    int16_t from[2], to[2];
    uint32_t phase;   /* between those two, of 2 to the 32nd */
    unsigned to_hold; /* frames, before a level that nothing follows fades */
};

/* All that a reset of the DSP clears. */
struct blaster_dsp {
    enum {
        BLASTER_TAKING_COMMANDS,
        BLASTER_IN_RESET,
        BLASTER_TAKING_MIDI,
    } state;
    uint8_t command[4], command_size;
    uint8_t answer[48], answer_size, answer_position;
    uint8_t interrupts; /* as in MIXER_IRQ_STATUS */
    uint8_t polls;
    uint8_t response, response_key; /* to DSP_CHALLENGE */
    bool owes_response, is_speaker_on;
    uint32_t rate, block_size;
    struct blaster_transfer transfer;
    struct blaster_dac dac;
};

struct blaster {
    /* From the board. read_dma is dma_serve() for the channels 0 to 7. */
    struct irq_output irq;
    uint32_t (*read_dma)(unsigned channel, uint8_t *bytes, uint32_t size);

    struct blaster_dsp dsp;
    uint8_t test_register, last_read;
    uint8_t mixer_index, mixer[MIXER_REGISTERS];
};

/* As at power-on. */
void blaster_reset(struct blaster *blaster);

/* The offset is from BLASTER_PORT. All frames up to now have been mixed. */
uint8_t blaster_read(struct blaster *blaster, unsigned offset);
void blaster_write(struct blaster *blaster, unsigned offset, uint8_t value);

/* Whether blaster_mix() has anything to do. Only a write makes it so. */
bool blaster_is_busy(const struct blaster *blaster);

/* Lets that many frames' time pass, at SOUND_RATE, and adds to them. */
void blaster_mix(struct blaster *blaster, int32_t (*frames)[2], unsigned count);

/* What the mixer does to the FM chip's left side (0) or right. At most BLASTER_UNITY_GAIN. */
int32_t blaster_fm_gain(const struct blaster *blaster, unsigned side);
