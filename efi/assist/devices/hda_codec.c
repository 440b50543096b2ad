#include "assist/devices/hda_codec.h"

#include "numbers.h"
#include "text/bytes.h"

#define ATTENUATION    (12 * 4) /* in quarters of a dB */
#define POWER_POLLS    500      /* 10 ms or more, as the link carries one verb in a frame */
#define RESPONSE_BITS  32
#define MAX_INPUTS     32
#define MAX_INPUT_AMPS (HDA_FIELD(HDA_AMP_INDEX, HDA_AMP_INDEX) + 1)
#define BOTH_SIDES     (HDA_AMP_SET_LEFT | HDA_AMP_SET_RIGHT)

struct walk {
    struct hda_codecs *codecs;
    unsigned codec, group;
    unsigned verbs;
    unsigned attenuation;         /* what this path has yet to take */
    uint32_t caps[HDA_MAX_NODES]; /* 0 for all but the group's analog widgets */
    struct {
        uint8_t sink, index; /* whose input it is on the way to the pin, and which */
        uint8_t input_count;
    } ways[HDA_MAX_NODES];
};

/* A silent codec reads as zeros, which end every loop. */
static uint32_t send(struct hda_codecs *codecs, unsigned codec, unsigned node, uint32_t verb)
{
    uint32_t command = codec * HDA_UNIT(HDA_CAD) | node * HDA_UNIT(HDA_NID) | verb, response;

    if (codecs->answering >> codec & 1 && codecs->send(codecs->link, command, &response))
        return response;
    codecs->answering &= ~(1U << codec);
    return 0;
}

static uint32_t ask(struct walk *walk, unsigned node, uint32_t verb)
{
    return walk->verbs++ < HDA_MOST_VERBS ? send(walk->codecs, walk->codec, node, verb) : 0;
}

static uint32_t parameter(struct walk *walk, unsigned node, enum hda_parameter which)
{
    return ask(walk, node, HDA_GET_PARAMETER | which);
}

static enum hda_widget_type type_of(const struct walk *walk, unsigned node)
{
    return HDA_FIELD(walk->caps[node], HDA_WIDGET_TYPE);
}

/* Returns the first of a node's subordinates. */
static unsigned subordinates(struct walk *walk, unsigned node, unsigned *end)
{
    uint32_t nodes = parameter(walk, node, HDA_SUBORDINATE_NODES);
    unsigned first = HDA_FIELD(nodes, HDA_NODES_START);

    *end = lesser(first + HDA_FIELD(nodes, HDA_NODES_COUNT), HDA_MAX_NODES);
    return greater(first, node + 1);
}

/* With ranges spelt out, since that is how selectors and amplifiers count. */
static unsigned list_inputs(struct walk *walk, unsigned node, uint16_t inputs[MAX_INPUTS])
{
    if (!(walk->caps[node] & HDA_WIDGET_CONN_LIST))
        return 0;

    uint32_t form = parameter(walk, node, HDA_CONNECTION_LIST_LENGTH), entries = 0;
    unsigned bits = form & HDA_LIST_LONG_FORM ? 2 * BYTE_BITS : BYTE_BITS;
    unsigned range_flag = 1U << (bits - 1), count = 0;

    for (unsigned i = 0; i < (form & HDA_LIST_LENGTH) && count < MAX_INPUTS; i++) {
        if (i * bits % RESPONSE_BITS == 0)
            entries = ask(walk, node, HDA_GET_CONNECTION_LIST | i);

        unsigned last = entries & (range_flag - 1);
        unsigned input = entries & range_flag && count ? inputs[count - 1] + 1U : last;
        while (input <= last && count < MAX_INPUTS)
            inputs[count++] = input++;
        entries >>= bits;
    }
    return count;
}

/* Breadth first: loops do no harm, and two paths that meet agree on the rest. Returns 0 for none.
 */
static unsigned find_dac(struct walk *walk, unsigned pin)
{
    uint8_t queue[HDA_MAX_NODES];
    uint16_t inputs[MAX_INPUTS];

    memset(walk->ways, 0, sizeof(walk->ways));
    queue[0] = pin;
    for (unsigned head = 0, tail = 1; head < tail; head++) {
        unsigned node = queue[head], count = list_inputs(walk, node, inputs);

        walk->ways[node].input_count = count;
        for (unsigned i = 0; i < count; i++) {
            unsigned input = inputs[i];

            if (input >= HDA_MAX_NODES || !walk->caps[input] || walk->ways[input].sink)
                continue;

            enum hda_widget_type type = type_of(walk, input);
            if (type != HDA_DAC && type != HDA_MIXER && type != HDA_SELECTOR)
                continue;
            walk->ways[input].sink = node;
            walk->ways[input].index = i;
            if (type == HDA_DAC)
                return input;
            queue[tail++] = input;
        }
    }
    return 0;
}

/* Never above 0 dB, nor in the lower half of the steps, whose last may be silence. */
static void open_amplifier(struct walk *walk, unsigned node, enum hda_parameter kind,
                           unsigned which)
{
    unsigned owner = walk->caps[node] & HDA_WIDGET_AMP_OVERRIDE ? node : walk->group;
    uint32_t caps = parameter(walk, owner, kind);
    unsigned top = lesser(HDA_FIELD(caps, HDA_AMP_OFFSET), HDA_FIELD(caps, HDA_AMP_NUM_STEPS));
    unsigned step = HDA_FIELD(caps, HDA_AMP_STEP_SIZE) + 1;
    unsigned down = lesser(walk->attenuation / step, top / 2);

    walk->attenuation -= down * step;
    ask(walk, node, HDA_SET_AMPLIFIER | BOTH_SIDES | which | (top - down));
}

static void choose_input(struct walk *walk, unsigned node, unsigned index)
{
    unsigned count = walk->ways[node].input_count;

    if (type_of(walk, node) != HDA_MIXER && count > 1)
        ask(walk, node, HDA_SET_CONNECTION_SELECT | index);
    /* A pin's input amplifier is for what comes from the jack. */
    if (type_of(walk, node) == HDA_PIN || !(walk->caps[node] & HDA_WIDGET_IN_AMP))
        return;
    for (unsigned i = 0; i < lesser(count, MAX_INPUT_AMPS); i++) {
        unsigned which = HDA_AMP_SET_INPUT | i * HDA_UNIT(HDA_AMP_INDEX);

        if (i == index)
            open_amplifier(walk, node, HDA_INPUT_AMP_CAPS, which);
        else if (type_of(walk, node) == HDA_MIXER) /* or a microphone might howl */
            ask(walk, node, HDA_SET_AMPLIFIER | BOTH_SIDES | which | HDA_AMP_MUTE);
    }
}

/* From the DAC on, so that paths agree on the volume of the part that they share. */
static void open_path(struct walk *walk, unsigned dac)
{
    ask(walk, dac, HDA_SET_CONVERTER_FORMAT | HDA_OUR_FORMAT);
    ask(walk, dac, HDA_SET_CONVERTER_STREAM | HDA_OUR_STREAM);
    walk->attenuation = ATTENUATION;
    for (unsigned node = dac; node; node = walk->ways[node].sink) {
        if (walk->caps[node] & HDA_WIDGET_OUT_AMP)
            open_amplifier(walk, node, HDA_OUTPUT_AMP_CAPS, HDA_AMP_SET_OUTPUT);
        if (walk->ways[node].sink)
            choose_input(walk, walk->ways[node].sink, walk->ways[node].index);
    }
}

static void try_pin(struct walk *walk, unsigned pin)
{
    struct hda_codecs *codecs = walk->codecs;
    uint32_t caps = parameter(walk, pin, HDA_PIN_CAPS);
    uint32_t config = ask(walk, pin, HDA_GET_CONFIG_DEFAULT);
    enum hda_device device = HDA_FIELD(config, HDA_CONFIG_DEVICE);
    enum hda_connectivity connectivity = HDA_FIELD(config, HDA_CONFIG_CONNECTIVITY);

    /* On every pin: the speaker's amplifier may hang on one that has another use, or none. */
    if (caps & HDA_PIN_EAPD)
        ask(walk, pin, HDA_SET_EAPD | HDA_EAPD);
    if (!(caps & HDA_PIN_OUTPUT) || connectivity == HDA_UNCONNECTED || device > HDA_HP_OUT ||
        codecs->output_count == HDA_MAX_OUTPUTS)
        return;

    unsigned dac = find_dac(walk, pin);
    if (!dac)
        return;
    open_path(walk, dac);

    struct hda_output *output = &codecs->outputs[codecs->output_count++];
    *output = (struct hda_output){walk->codec, pin, HDA_RANK_SPEAKER, .control = HDA_OUT_ENABLE};
    if (device == HDA_HP_OUT && caps & HDA_PIN_HEADPHONE_DRIVE)
        output->control |= HDA_H_PHN_ENABLE;
    if (device == HDA_SPEAKER || connectivity == HDA_FIXED)
        return;
    output->rank = device == HDA_HP_OUT ? HDA_RANK_HEADPHONE : HDA_RANK_LINE;
    if (!(config & HDA_CONFIG_NO_PRESENCE))
        output->sensing = caps & (HDA_PIN_PRESENCE_DETECT | HDA_PIN_TRIGGER_REQD);
}

static void walk_group(struct walk *walk)
{
    ask(walk, walk->group, HDA_SET_POWER_STATE | HDA_D0);
    for (unsigned i = 0; i < POWER_POLLS; i++)
        if (HDA_FIELD(ask(walk, walk->group, HDA_GET_POWER_STATE), HDA_PS_ACT) == HDA_D0)
            break;

    unsigned end, first = subordinates(walk, walk->group, &end);
    memset(walk->caps, 0, sizeof(walk->caps));
    for (unsigned node = first; node < end; node++) {
        uint32_t caps = parameter(walk, node, HDA_WIDGET_CAPS);

        if (caps & HDA_WIDGET_DIGITAL)
            continue;
        walk->caps[node] = caps;
        if (caps & HDA_WIDGET_POWER_CNTRL)
            ask(walk, node, HDA_SET_POWER_STATE | HDA_D0);
    }
    for (unsigned node = first; node < end; node++)
        if (type_of(walk, node) == HDA_PIN)
            try_pin(walk, node);
}

static void walk_codec(struct hda_codecs *codecs, unsigned codec)
{
    struct walk walk = {.codecs = codecs, .codec = codec};
    unsigned end, earlier_outputs = codecs->output_count;

    for (walk.group = subordinates(&walk, HDA_ROOT, &end); walk.group < end; walk.group++)
        if ((parameter(&walk, walk.group, HDA_FUNCTION_GROUP_TYPE) & HDA_GROUP_TYPE) ==
            HDA_GROUP_AUDIO)
            walk_group(&walk);
    /* Its paths may be half set, and its jacks should not silence the speakers of another. */
    if (walk.verbs > HDA_MOST_VERBS || !(codecs->answering >> codec & 1))
        codecs->output_count = earlier_outputs;
}

static enum hda_rank best_plugged(struct hda_codecs *codecs)
{
    enum hda_rank best = HDA_RANK_SPEAKER;

    for (unsigned i = 0; i < codecs->output_count; i++) {
        const struct hda_output *output = &codecs->outputs[i];

        if (!(output->sensing & HDA_PIN_PRESENCE_DETECT))
            continue;
        if (output->sensing & HDA_PIN_TRIGGER_REQD)
            send(codecs, output->codec, output->pin, HDA_EXECUTE_PIN_SENSE);
        if (send(codecs, output->codec, output->pin, HDA_GET_PIN_SENSE) & HDA_SENSE_PRESENT)
            best = greater(best, output->rank);
    }
    return best;
}

static void switch_pins(struct hda_codecs *codecs, enum hda_rank least_heard)
{
    codecs->least_heard = least_heard;
    for (unsigned i = 0; i < codecs->output_count; i++) {
        const struct hda_output *output = &codecs->outputs[i];

        send(codecs, output->codec, output->pin,
             HDA_SET_PIN_CONTROL | (output->rank >= least_heard ? output->control : 0));
    }
}

const char *hda_codecs_start(struct hda_codecs *codecs)
{
    for (unsigned codec = 0; codec < HDA_MAX_CODECS; codec++)
        walk_codec(codecs, codec);
    switch_pins(codecs, best_plugged(codecs));
    if (!codecs->answering)
        return "no codec answers";
    return codecs->output_count ? NULL : "no codec has an analog output";
}

void hda_codecs_follow_jacks(struct hda_codecs *codecs)
{
    enum hda_rank best = best_plugged(codecs);

    if (best != codecs->least_heard)
        switch_pins(codecs, best);
}
