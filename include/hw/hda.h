/* Controllers and codecs, with the names of the High Definition Audio Specification. */
#pragma once

#include <stdint.h>

/* A field is named by its mask. */
#define HDA_UNIT(mask)         ((mask) & -(mask))
#define HDA_FIELD(value, mask) (((value) & (mask)) / HDA_UNIT(mask))

enum hda_register {
    HDA_GCAP = 0x00,
    HDA_GCTL = 0x08,
    HDA_STATESTS = 0x0e,
    HDA_CORBLBASE = 0x40,
    HDA_CORBUBASE = 0x44,
    HDA_CORBWP = 0x48,
    HDA_CORBRP = 0x4a,
    HDA_CORBCTL = 0x4c,
    HDA_CORBSIZE = 0x4e,
    HDA_RIRBLBASE = 0x50,
    HDA_RIRBUBASE = 0x54,
    HDA_RIRBWP = 0x58,
    HDA_RINTCNT = 0x5a,
    HDA_RIRBCTL = 0x5c,
    HDA_RIRBSTS = 0x5d,
    HDA_RIRBSIZE = 0x5e,
};

#define HDA_GCAP_BSS    0x00f8 /* how many streams go both ways, in, and out */
#define HDA_GCAP_ISS    0x0f00
#define HDA_GCAP_OSS    0xf000
#define HDA_CRST        0x01   /* active low */
#define HDA_SDIWAKE     0x7fff /* a bit for each codec; cleared by writing 1 */
#define HDA_CORBRPRST   0x8000
#define HDA_CORBRUN     0x02
#define HDA_RIRBWPRST   0x8000
#define HDA_RINTCTL     0x01
#define HDA_RIRBDMAEN   0x02
#define HDA_RINTFL      0x01 /* this and the next are cleared by writing 1 */
#define HDA_RIRBOIS     0x04
#define HDA_256_ENTRIES 0x02 /* for CORBSIZE and RIRBSIZE */

#define HDA_MAX_CODECS 15
#define HDA_ALIGNMENT  128 /* of all that the controller finds in memory */

/* Stream descriptors: the inputs come first, then the outputs. */
#define HDA_STREAM(index) (0x80 + 0x20 * (index))

enum hda_stream_register {
    HDA_SDCTL = 0x00,
    HDA_SDCTL_HIGH = 0x02,
    HDA_SDLPIB = 0x04,
    HDA_SDCBL = 0x08,
    HDA_SDLVI = 0x0c,
    HDA_SDFMT = 0x12,
    HDA_SDBDPL = 0x18,
    HDA_SDBDPU = 0x1c,
};

#define HDA_SRST 0x01
#define HDA_RUN  0x02
#define HDA_STRM 0xf0 /* in HDA_SDCTL_HIGH, and in a converter */

/* With BASE, MULT and DIV at 0, a format is of 48 kHz. */
#define HDA_FORMAT_16_BITS 0x0010
#define HDA_FORMAT_STEREO  0x0001

/* An entry of the buffer descriptor list (BDL). */
struct hda_buffer {
    uint64_t address;
    uint32_t length;
    uint32_t flags;
};

/* An entry of the RIRB. */
struct hda_response {
    uint32_t value;
    uint32_t extended;
};

#define HDA_RESPONSE_CODEC 0x0f
#define HDA_RESPONSE_UNSOL 0x10

/* An entry of the CORB is these two, a verb and its payload. */
#define HDA_CAD 0xf0000000
#define HDA_NID 0x07f00000

#define HDA_ROOT      0
#define HDA_MAX_NODES 128

enum hda_verb {
    HDA_SET_CONVERTER_FORMAT = 0x20000, /* these two have 16 bits of payload, the rest 8 */
    HDA_SET_AMPLIFIER = 0x30000,
    HDA_SET_CONNECTION_SELECT = 0x70100,
    HDA_SET_POWER_STATE = 0x70500,
    HDA_SET_CONVERTER_STREAM = 0x70600,
    HDA_SET_PIN_CONTROL = 0x70700,
    HDA_EXECUTE_PIN_SENSE = 0x70900,
    HDA_SET_EAPD = 0x70c00,
    HDA_GET_PARAMETER = 0xf0000,
    HDA_GET_CONNECTION_LIST = 0xf0200,
    HDA_GET_POWER_STATE = 0xf0500,
    HDA_GET_PIN_SENSE = 0xf0900,
    HDA_GET_CONFIG_DEFAULT = 0xf1c00,
};

enum hda_parameter {
    HDA_SUBORDINATE_NODES = 0x04,
    HDA_FUNCTION_GROUP_TYPE = 0x05,
    HDA_WIDGET_CAPS = 0x09,
    HDA_PIN_CAPS = 0x0c,
    HDA_INPUT_AMP_CAPS = 0x0d,
    HDA_CONNECTION_LIST_LENGTH = 0x0e,
    HDA_OUTPUT_AMP_CAPS = 0x12,
};

#define HDA_NODES_COUNT 0x000000ff
#define HDA_NODES_START 0x00ff0000

#define HDA_GROUP_TYPE  0xff
#define HDA_GROUP_AUDIO 0x01

#define HDA_WIDGET_IN_AMP       0x00000002
#define HDA_WIDGET_OUT_AMP      0x00000004
#define HDA_WIDGET_AMP_OVERRIDE 0x00000008 /* without it, the group's capabilities apply */
#define HDA_WIDGET_CONN_LIST    0x00000100
#define HDA_WIDGET_DIGITAL      0x00000200
#define HDA_WIDGET_POWER_CNTRL  0x00000400
#define HDA_WIDGET_TYPE         0x00f00000

enum hda_widget_type {
    HDA_DAC, /* Audio Output */
    HDA_ADC, /* Audio Input */
    HDA_MIXER,
    HDA_SELECTOR,
    HDA_PIN,
};

#define HDA_PIN_TRIGGER_REQD    0x00000002
#define HDA_PIN_PRESENCE_DETECT 0x00000004
#define HDA_PIN_HEADPHONE_DRIVE 0x00000008
#define HDA_PIN_OUTPUT          0x00000010
#define HDA_PIN_EAPD            0x00010000

#define HDA_AMP_OFFSET    0x0000007f /* the step that is 0 dB */
#define HDA_AMP_NUM_STEPS 0x00007f00
#define HDA_AMP_STEP_SIZE 0x007f0000 /* in quarters of a dB, less one */

#define HDA_AMP_GAIN       0x007f
#define HDA_AMP_MUTE       0x0080
#define HDA_AMP_INDEX      0x0f00
#define HDA_AMP_SET_RIGHT  0x1000
#define HDA_AMP_SET_LEFT   0x2000
#define HDA_AMP_SET_INPUT  0x4000
#define HDA_AMP_SET_OUTPUT 0x8000

#define HDA_LIST_LENGTH 0x7f
#define HDA_LIST_LONG_FORM                                                \
    0x80 /* entries of 16 bits, not 8; the top bit of either ends a range \
          */

#define HDA_D0     0x00
#define HDA_PS_ACT 0xf0

#define HDA_OUT_ENABLE    0x40
#define HDA_H_PHN_ENABLE  0x80
#define HDA_EAPD          0x02 /* set, it powers the external amplifier */
#define HDA_SENSE_PRESENT 0x80000000

#define HDA_CONFIG_NO_PRESENCE  0x00000100 /* Jack Detect Override */
#define HDA_CONFIG_DEVICE       0x00f00000
#define HDA_CONFIG_CONNECTIVITY 0xc0000000

enum hda_device {
    HDA_LINE_OUT,
    HDA_SPEAKER,
    HDA_HP_OUT,
};

enum hda_connectivity {
    HDA_JACK,
    HDA_UNCONNECTED,
    HDA_FIXED,
    HDA_JACK_AND_FIXED,
};
