/* An HD Audio controller, polled, that plays one ring for ever: 48 kHz, 16 bits, stereo. */
#pragma once

#include "assist/devices/hda_codec.h"

#define HDA_RING_FRAMES 4096
#define HDA_RING_BUFFERS                                                    \
    4 /* a page each, as some controllers cannot cross from one to the next \
       */
#define HDA_VERB_ENTRIES 256

/* On a page boundary below 4 GiB, at its physical address. The caller sets `registers`. */
struct hda {
    _Alignas(HDA_ALIGNMENT) int16_t ring[HDA_RING_FRAMES][2];
    _Alignas(HDA_ALIGNMENT) volatile struct hda_response rirb[HDA_VERB_ENTRIES];
    _Alignas(HDA_ALIGNMENT) uint32_t corb[HDA_VERB_ENTRIES];
    _Alignas(HDA_ALIGNMENT) struct hda_buffer bdl[HDA_RING_BUFFERS];
    uint64_t registers;
    unsigned stream;     /* its descriptor's offset */
    unsigned polls_left; /* for all the verbs of one call */
    struct hda_codecs codecs;
};

/* Whether no driver is at work. Being out of reset says nothing: firmware leaves it so. */
bool hda_is_untouched(uint64_t registers);

/* Starts the ring, silent. Returns NULL, or why nothing can be heard. */
const char *hda_start(struct hda *hda);

/* The frame that the controller has come to. */
unsigned hda_position(const struct hda *hda);

/* Shows frames to a controller that does not snoop the caches. They must not wrap. */
void hda_written(const struct hda *hda, unsigned first, unsigned count);

/* False once another has reset or programmed it, or turned it off. It is then to be left alone. */
bool hda_is_ours(const struct hda *hda);

/* Chooses between headphones and speakers by what is plugged in. */
void hda_follow_jack(struct hda *hda);

/* Leaves it in reset. */
void hda_stop(struct hda *hda);
