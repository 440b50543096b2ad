/* Finds the analog outputs of the codecs on an HD Audio link, and leads one stream to them all. */
#pragma once

#include <hw/hda.h>
#include <stdbool.h>

#define HDA_OUR_STREAM  (1 * HDA_UNIT(HDA_STRM))
#define HDA_OUR_FORMAT  (HDA_FORMAT_16_BITS | HDA_FORMAT_STEREO)
#define HDA_MAX_OUTPUTS 16
#define HDA_MOST_VERBS  2000 /* for the walk of one codec; a real one takes a few hundred */

/* What is plugged in silences the ranks below it. */
enum hda_rank {
    HDA_RANK_SPEAKER,
    HDA_RANK_LINE,
    HDA_RANK_HEADPHONE,
};

struct hda_codecs {
    /* False if no response came. That codec is then asked nothing more. */
    bool (*send)(void *link, uint32_t command, uint32_t *response);
    void *link;
    uint16_t answering; /* a bit for each address */

    /* The rest starts as zeros. */
    struct hda_output {
        uint8_t codec, pin;
        uint8_t rank;
        uint8_t control; /* the pin's, while it is heard */
        uint8_t sensing; /* HDA_PIN_PRESENCE_DETECT and HDA_PIN_TRIGGER_REQD */
    } outputs[HDA_MAX_OUTPUTS];
    unsigned output_count;
    enum hda_rank least_heard;
};

/* Returns NULL, or why nothing can be heard. */
const char *hda_codecs_start(struct hda_codecs *codecs);

void hda_codecs_follow_jacks(struct hda_codecs *codecs);
