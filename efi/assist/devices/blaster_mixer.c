/* The Sound Blaster's mixer. Only the master, voice and MIDI volumes are heard. */
#include <x86/io.h>

#include "assist/devices/blaster_parts.h"
#include "text/bytes.h"

#define VOLUME_SHIFT 3
#define FULL_VOLUME  0xf8
#define FLAT_TONE    0x80

#define PRO_BITS      4
#define PRO_LEFT      0xf0
#define PRO_MIC_SHIFT 5
#define PRO_ROUNDING  0x08 /* the fifth bit, so that the Pro's loudest is 0 dB */

#define ALL_OUTPUTS  0x1f
#define LEFT_INPUTS  0x15
#define RIGHT_INPUTS 0x0b

_Static_assert(BLASTER_IRQ == 5, "as MIXER_IRQ_SETUP says");

/*
 * The guide has 14 dB less for each volume, which Creative's program in AUTOEXEC.BAT then raised.
 * Here nothing would.
 */
void blaster_mixer_reset(struct blaster *blaster)
{
    uint8_t *mixer = blaster->mixer;

    memset(mixer, 0, MIXER_REGISTERS);
    memset(mixer + MIXER_MASTER, FULL_VOLUME, MIXER_CD - MIXER_MASTER);
    memset(mixer + MIXER_TREBLE, FLAT_TONE, MIXER_REGISTERS - MIXER_TREBLE);
    mixer[MIXER_OUTPUT_SWITCHES] = ALL_OUTPUTS;
    mixer[MIXER_INPUT_SWITCHES] = LEFT_INPUTS;
    mixer[MIXER_INPUT_SWITCHES + 1] = RIGHT_INPUTS;
}

/* The pair of volumes that one of the Pro's registers stands for, or 0. */
static unsigned pair_behind(uint8_t index)
{
    static const uint8_t pairs[][2] = {{MIXER_PRO_MASTER, MIXER_MASTER},
                                       {MIXER_PRO_VOICE, MIXER_VOICE},
                                       {MIXER_PRO_MIDI, MIXER_MIDI},
                                       {MIXER_PRO_CD, MIXER_CD},
                                       {MIXER_PRO_LINE, MIXER_LINE}};

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] == index)
            return pairs[i][1];
    return 0;
}

uint8_t blaster_mixer_read(const struct blaster *blaster)
{
    const uint8_t *mixer = blaster->mixer;
    unsigned index = blaster->mixer_index, pair = pair_behind(index);

    switch (index) {
    case MIXER_PRO_MIC:
        return mixer[MIXER_MIC] >> PRO_MIC_SHIFT;
    case MIXER_IRQ_SETUP:
        return MIXER_SETUP_IRQ5;
    case MIXER_DMA_SETUP:
        return 1 << BLASTER_DMA8 | 1 << BLASTER_DMA16;
    case MIXER_IRQ_STATUS:
        return blaster->dsp.interrupts;
    default:
        if (pair)
            return (mixer[pair] & PRO_LEFT) | mixer[pair + 1] >> PRO_BITS;
        return index < MIXER_REGISTERS ? mixer[index] : PORT_FLOATING;
    }
}

/* The IRQ and the channels cannot be moved, as on a Plug and Play card. */
void blaster_mixer_write(struct blaster *blaster, uint8_t value)
{
    uint8_t *mixer = blaster->mixer;
    unsigned index = blaster->mixer_index, pair = pair_behind(index);

    if (index == MIXER_RESET) {
        blaster_mixer_reset(blaster);
    } else if (pair) {
        mixer[pair] = (value & PRO_LEFT) | PRO_ROUNDING;
        mixer[pair + 1] = value << PRO_BITS | PRO_ROUNDING;
    } else if (index == MIXER_PRO_MIC) {
        mixer[MIXER_MIC] = value << PRO_MIC_SHIFT | PRO_ROUNDING;
    } else if (index < MIXER_REGISTERS) {
        mixer[index] = index >= MIXER_MASTER && index <= MIXER_MIC ? value & FULL_VOLUME : value;
    }
}

int32_t blaster_gain(const struct blaster *blaster, unsigned index, unsigned side)
{
    /* 0, 2 and 4 dB down. The next step is a half. */
    static const uint16_t gains[] = {BLASTER_UNITY_GAIN, 203, 161};
    const uint8_t *mixer = blaster->mixer + side;
    unsigned steps = (2 * FULL_VOLUME - mixer[MIXER_MASTER] - mixer[index]) >> VOLUME_SHIFT;

    return gains[steps % COUNT_OF(gains)] >> steps / COUNT_OF(gains);
}

int32_t blaster_fm_gain(const struct blaster *blaster, unsigned side)
{
    return blaster_gain(blaster, MIXER_MIDI, side);
}
