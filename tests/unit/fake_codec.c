#include "fake_codec.h"

#include <limits.h>
#include <string.h>

#include "require.h"

#define IN_AMP    0x002
#define OUT_AMP   0x004
#define OWN_AMPS  0x008
#define HAS_POWER 0x400
#define MUTED     0x80
#define D3        3

enum {
    DAC = 0,
    MIXER = 2,
    SELECTOR = 3,
    PIN = 4
};

static unsigned type_of(const struct fake_widget *widget)
{
    return widget->shape.caps >> 20 & 0xf;
}

static unsigned list_length(const struct widget_shape *shape)
{
    unsigned length = 0;

    while (length < FAKE_INPUTS && shape->inputs[length])
        length++;
    return length;
}

/* Returns 0 past the last. */
static unsigned input_at(const struct widget_shape *shape, unsigned index)
{
    unsigned range = shape->has_long_list ? 0x8000 : 0x80;

    for (unsigned i = 0; i < list_length(shape); i++) {
        unsigned last = shape->inputs[i] % range;
        unsigned span = i && shape->inputs[i] & range ? last - shape->inputs[i - 1] % range : 1;

        if (index < span)
            return last - (span - 1 - index);
        index -= span;
    }
    return 0;
}

void fake_codec_reset(struct fake_codec *codec, const struct widget_shape *shapes)
{
    *codec = (struct fake_codec){.end = FAKE_GROUP + 1, .waking = 20, .dies_after = UINT_MAX};
    codec->nodes[FAKE_GROUP].power = D3;
    for (; shapes->node; shapes++) {
        struct fake_widget *widget = &codec->nodes[shapes->node];

        *widget = (struct fake_widget){*shapes, .power = D3, .out_amp = MUTED};
        widget->selected = list_length(shapes) > 1;
        memset(widget->in_amps, type_of(widget) == MIXER ? 0 : MUTED, sizeof(widget->in_amps));
        widget->in_amps[0] = MUTED;
        if (shapes->node >= codec->end)
            codec->end = shapes->node + 1;
    }
}

static uint32_t parameter(const struct fake_codec *codec, unsigned node, unsigned which)
{
    const struct widget_shape *shape = &codec->nodes[node].shape;
    bool has_amps = node == FAKE_GROUP || shape->caps & OWN_AMPS;

    switch (which) {
    case 0x04:
        return node ? (FAKE_GROUP + 1) << 16 | (codec->end - FAKE_GROUP - 1) : FAKE_GROUP << 16 | 1;
    case 0x05:
        return codec->is_modem ? 0x102 : 0x101;
    case 0x09:
        return shape->caps;
    case 0x0c:
        return shape->pin_caps;
    case 0x0d:
        return has_amps ? shape->in_amp : 0;
    case 0x0e:
        return list_length(shape) | shape->has_long_list << 7;
    case 0x12:
        return has_amps ? shape->out_amp : 0;
    default:
        return 0;
    }
}

static uint32_t list_entries(const struct widget_shape *shape, unsigned first)
{
    unsigned bits = shape->has_long_list ? 16 : 8;
    uint32_t entries = 0;

    REQUIRE(first * bits % 32 == 0);
    for (unsigned i = 0; i * bits < 32 && first + i < FAKE_INPUTS; i++)
        entries |= (uint32_t)shape->inputs[first + i] << i * bits;
    return entries;
}

static uint32_t get(struct fake_codec *codec, unsigned node, unsigned verb, uint8_t payload)
{
    struct fake_widget *widget = &codec->nodes[node];

    switch (verb) {
    case 0xf00:
        return parameter(codec, node, payload);
    case 0xf02:
        return list_entries(&widget->shape, payload);
    case 0xf05:
        return (codec->waking ? D3 : widget->power) << 4 | widget->power;
    case 0xf09:
        return (uint32_t)(widget->is_plugged &&
                          (widget->was_triggered || !(widget->shape.pin_caps & 2)))
               << 31;
    default:
        REQUIRE(verb == 0xf1c);
        return widget->shape.config;
    }
}

static void set(struct fake_widget *widget, unsigned verb, uint16_t payload)
{
    switch (verb >> 8 == 7 ? verb : verb >> 8) {
    case 0x2:
        widget->format = payload;
        break;
    case 0x3:
        REQUIRE((payload & 0x3000) == 0x3000); /* both sides */
        if (payload & 0x8000)
            widget->out_amp = payload;
        if (payload & 0x4000)
            widget->in_amps[payload >> 8 & 0xf] = payload;
        break;
    case 0x701:
        widget->selected = payload;
        break;
    case 0x705:
        widget->power = payload;
        break;
    case 0x706:
        widget->stream = payload;
        break;
    case 0x707:
        widget->control = payload;
        break;
    case 0x709:
        widget->was_triggered = true;
        break;
    default:
        REQUIRE(verb == 0x70c);
        widget->eapd = payload;
    }
}

bool fake_codec_send(void *link, uint32_t command, uint32_t *response)
{
    struct fake_codec *codec = ((struct fake_codec **)link)[command >> 28];
    unsigned node = command >> 20 & 0xff, verb = command >> 8 & 0xfff;

    REQUIRE(codec && node < FAKE_NODES);
    if (codec->verbs++ >= codec->dies_after)
        return false;
    if (codec->waking && !codec->nodes[FAKE_GROUP].power)
        codec->waking--;
    *response = 0;
    if (verb >> 8 == 0xf) {
        *response = get(codec, node, verb, command);
    } else if (!codec->waking || node == FAKE_GROUP) {
        codec->sets++;
        set(&codec->nodes[node], verb, command);
    }
    return true;
}

/* Adds an amplifier's gain, and says whether it lets sound through. */
static bool amplify(uint32_t caps, uint8_t setting, int *level)
{
    *level += (setting - (int)(caps & 0x7f)) * (int)((caps >> 16 & 0x7f) + 1);
    return setting <= (caps >> 8 & 0x7f);
}

/* Returns one past the last unless just one is open. */
static unsigned open_input(const struct fake_widget *mixer)
{
    unsigned open = 0, count = 0;

    if (!(mixer->shape.caps & IN_AMP))
        return 0;
    for (unsigned i = 0; i < sizeof(mixer->in_amps) && input_at(&mixer->shape, i); i++) {
        if (!(mixer->in_amps[i] & MUTED)) {
            open = i;
            count++;
        }
    }
    return count == 1 ? open : FAKE_NODES;
}

int fake_codec_level(const struct fake_codec *codec, unsigned pin)
{
    const struct fake_widget *widget = &codec->nodes[pin], *group = &codec->nodes[FAKE_GROUP];
    int level = 0;

    if (group->power || !(widget->control & 0x40) ||
        (widget->shape.pin_caps & 0x10000 && widget->eapd != 2))
        return UNHEARD;
    for (unsigned hops = 0; hops < FAKE_NODES; hops++) {
        uint32_t caps = widget->shape.caps;
        const struct widget_shape *amps = caps & OWN_AMPS ? &widget->shape : &group->shape;
        unsigned type = type_of(widget);

        if ((caps & HAS_POWER && widget->power) ||
            (caps & OUT_AMP && !amplify(amps->out_amp, widget->out_amp, &level)))
            break;
        if (type == DAC)
            return widget->stream == 0x10 && widget->format == 0x0011 ? level : UNHEARD;

        unsigned index = type == MIXER ? open_input(widget) : widget->selected;
        unsigned input = input_at(&widget->shape, index);
        if (!input || input >= FAKE_NODES || (hops && type != MIXER && type != SELECTOR))
            break;
        if (type != PIN && caps & IN_AMP &&
            !amplify(amps->in_amp, widget->in_amps[index % 16], &level))
            break;
        widget = &codec->nodes[input];
    }
    return UNHEARD;
}
