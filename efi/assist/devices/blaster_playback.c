/*
 * The Sound Blaster's converter: from the FIFO to the mixed frames. Time comes in slices, so a
 * block's interrupt is up to a slice late. DMA runs ahead by more than that, and a driver that
 * starts each block in its handler leaves no gap.
 */
#include "assist/devices/blaster_parts.h"
#include "assist/devices/sound_rate.h"
#include "numbers.h"

#define LEAST_RATE     1000
#define LEADS_A_SECOND 320 /* so DMA is 3 ms ahead */
#define CATCHING_UP    2   /* times the rate */
#define PIECE_FRAMES   (BLASTER_MOST_FETCHED / CATCHING_UP)
#define PHASE_BITS     32
#define WEIGHT_BITS    15
#define HELD_FRAMES    1024
#define FADING         32

_Static_assert(BLASTER_FIFO_FRAMES == UINT8_MAX + 1, "its indices wrap as bytes");
_Static_assert(SOUND_RATE / LEADS_A_SECOND + PIECE_FRAMES + BYTE_BITS < BLASTER_FIFO_FRAMES,
               "there is room for the lead, a piece and an ADPCM byte");

void blaster_output_directly(struct blaster_dac *dac, uint8_t sample)
{
    dac->from[0] = dac->from[1] = dac->to[0] = dac->to[1] = blaster_level_of(sample);
    dac->to_hold = HELD_FRAMES;
}

/* The last level stays, as in a real converter, and then fades, as behind its capacitor. */
static void take_frame(struct blaster_dac *dac)
{
    bool has_frame = blaster_fifo_count(dac);

    for (unsigned side = 0; side < 2; side++) {
        dac->from[side] = dac->to[side];
        if (has_frame)
            dac->to[side] = dac->fifo[dac->head][side];
        else if (!dac->to_hold)
            dac->to[side] = dac->to[side] * (FADING - 1) / FADING;
    }
    dac->head += has_frame;
    if (has_frame)
        dac->to_hold = HELD_FRAMES;
    else if (dac->to_hold)
        dac->to_hold--;
}

static void mix_piece(struct blaster *blaster, int32_t (*frames)[2], unsigned count)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    struct blaster_dac *dac = &dsp->dac;
    uint64_t rate =
        lesser(greater(dsp->rate >> dsp->transfer.mode.shares_rate, LEAST_RATE), SOUND_RATE);
    uint64_t step = (rate << PHASE_BITS) / SOUND_RATE;
    unsigned due = (dac->phase + step * count) >> PHASE_BITS, wanted = due + rate / LEADS_A_SECOND;
    int32_t gains[] = {blaster_gain(blaster, MIXER_VOICE, 0),
                       blaster_gain(blaster, MIXER_VOICE, 1)};

    if (wanted > blaster_fifo_count(dac))
        blaster_fetch(blaster, lesser(wanted - blaster_fifo_count(dac), CATCHING_UP * due));
    for (unsigned i = 0; i < count; i++) {
        if ((dac->phase + step) >> PHASE_BITS)
            take_frame(dac);
        dac->phase += step;

        int32_t weight = dac->phase >> (PHASE_BITS - WEIGHT_BITS);
        for (unsigned side = 0; side < 2; side++) {
            int32_t level =
                dac->from[side] + ((dac->to[side] - dac->from[side]) * weight >> WEIGHT_BITS);

            frames[i][side] += level * gains[side] >> BLASTER_GAIN_BITS;
        }
    }
}

void blaster_mix(struct blaster *blaster, int32_t (*frames)[2], unsigned count)
{
    blaster_send_response(blaster);
    for (unsigned done = 0; done < count; done += PIECE_FRAMES)
        mix_piece(blaster, frames + done, lesser(count - done, PIECE_FRAMES));
}

bool blaster_is_busy(const struct blaster *blaster)
{
    const struct blaster_dac *dac = &blaster->dsp.dac;

    return blaster_is_transferring(blaster) || blaster->dsp.owes_response ||
           blaster_fifo_count(dac) || dac->from[0] | dac->from[1] | dac->to[0] | dac->to[1];
}
