/* An HD Audio codec that obeys verbs. Its numbers are its own, so that it checks hw/hda.h too. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define FAKE_NODES  128
#define FAKE_INPUTS 40
#define FAKE_GROUP  1
#define UNHEARD     1000

/* What a widget reports. An array of these ends with node 0. */
struct widget_shape {
    uint8_t node;
    uint32_t caps;
    uint16_t inputs[FAKE_INPUTS]; /* as the list has them, up to a 0 */
    uint32_t in_amp, out_amp, pin_caps, config;
    bool has_long_list;
};

struct fake_codec {
    struct fake_widget {
        struct widget_shape shape;
        uint8_t power, selected, stream, control, eapd;
        uint8_t in_amps[16], out_amp;
        uint16_t format;
        bool is_plugged, was_triggered;
    } nodes[FAKE_NODES];
    unsigned end;         /* of the nodes */
    unsigned waking;      /* verbs that it takes to reach D0; it forgets settings meanwhile */
    unsigned dies_after;  /* verbs */
    unsigned verbs, sets; /* seen so far */
    bool is_modem;
};

/* As unhelpful as it may start: asleep, muted, and with mixers open to their other inputs. */
void fake_codec_reset(struct fake_codec *codec, const struct widget_shape *shapes);

/* The link is an array of pointers to codecs, by address. */
bool fake_codec_send(void *link, uint32_t command, uint32_t *response);

/* The gain from stream 1 to a pin in quarters of a dB. UNHEARD also if other sound gets in. */
int fake_codec_level(const struct fake_codec *codec, unsigned pin);
