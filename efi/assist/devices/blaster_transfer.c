/* The Sound Blaster's transfers: from DMA, through a decoder, into the FIFO. */
#include "assist/devices/blaster_parts.h"
#include "numbers.h"
#include "text/bytes.h"

/* Drivers look for their IRQ and channel with so few, and wait by a loop that is over at once. */
#define PROBE_CYCLES 32

#define ADPCM3_TOP_STEP 10 /* where the others' doubling would give 16 */

static void put_sample(struct blaster_dsp *dsp, int16_t level)
{
    struct blaster_transfer *transfer = &dsp->transfer;
    int16_t *frame = dsp->dac.fifo[dsp->dac.tail];

    frame[1] = level;
    if (!transfer->has_left_side)
        frame[0] = level;
    transfer->has_left_side = transfer->mode.is_stereo && !transfer->has_left_side;
    dsp->dac.tail += !transfer->has_left_side;
}

/* A code is a sign and a number of steps. Large numbers double the step, and 0 halves it. */
static void decode_adpcm(struct blaster_dsp *dsp, uint8_t byte)
{
    static const struct {
        uint8_t large, top_shift;
    } rules[] = {[BLASTER_ADPCM2] = {1, 5}, [BLASTER_ADPCM3] = {3, 4}, [BLASTER_ADPCM4] = {5, 3}};
    struct blaster_transfer *transfer = &dsp->transfer;
    unsigned bits = transfer->mode.format, sign = 1 << (bits - 1), top = rules[bits].top_shift;

    if (transfer->mode.needs_reference) {
        transfer->mode.needs_reference = false;
        transfer->adpcm_level = byte;
        transfer->adpcm_shift = 0;
        put_sample(dsp, blaster_level_of(byte));
        return;
    }
    for (unsigned used = 0; used < BYTE_BITS; used += bits, byte <<= bits) {
        unsigned code = byte >> (BYTE_BITS - bits), steps = code % sign;
        unsigned shift = lesser(transfer->adpcm_shift, top);
        int step = bits == BLASTER_ADPCM3 && shift == top ? ADPCM3_TOP_STEP : 1 << shift;
        int change = steps * step + step / 2;
        int level = transfer->adpcm_level + (code & sign ? -change : change);

        transfer->adpcm_level = level < 0 ? 0 : lesser(level, UINT8_MAX);
        transfer->adpcm_shift = shift + (steps >= rules[bits].large) - (shift && !steps);
        put_sample(dsp, blaster_level_of(transfer->adpcm_level));
    }
}

static bool is_adpcm(const struct blaster_mode *mode)
{
    return mode->format >= BLASTER_ADPCM2 && mode->format <= BLASTER_ADPCM4;
}

/* Returns how many of the cycles the channel has granted. */
static unsigned move(struct blaster *blaster, unsigned cycles)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    const struct blaster_mode *mode = &dsp->transfer.mode;
    uint8_t bytes[BLASTER_MOST_FETCHED * sizeof(*dsp->dac.fifo)];
    uint8_t to_unsigned = mode->is_signed ? BLASTER_MIDDLE : 0;
    bool is_wide = mode->format == BLASTER_PCM16;
    unsigned size = cycles << is_wide;

    /* Where no memory answers, it is quiet. */
    memset(bytes, BLASTER_MIDDLE ^ to_unsigned, size);
    if (mode->format != BLASTER_SILENCE)
        size = blaster->read_dma(is_wide ? BLASTER_DMA16 : BLASTER_DMA8,
                                 mode->is_input ? NULL : bytes, size);
    for (unsigned i = 0; i < size; i++) {
        uint8_t low = is_wide ? bytes[i++] : 0;

        if (is_adpcm(mode))
            decode_adpcm(dsp, bytes[i]);
        else
            put_sample(dsp, mode->is_input ? 0 : blaster_level_of(bytes[i] ^ to_unsigned) + low);
    }
    return size >> is_wide;
}

static void end_block(struct blaster *blaster)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    struct blaster_transfer *transfer = &dsp->transfer;

    transfer->left = transfer->mode.is_auto ? dsp->block_size : transfer->last_block;
    transfer->last_block = 0;
    blaster_set_interrupts(
        blaster,
        dsp->interrupts | (transfer->mode.format == BLASTER_PCM16 ? MIXER_IRQ_16 : MIXER_IRQ_8));
}

void blaster_fetch(struct blaster *blaster, unsigned frames)
{
    struct blaster_transfer *transfer = &blaster->dsp.transfer;
    unsigned wanted = frames << transfer->mode.is_stereo;

    if (is_adpcm(&transfer->mode)) {
        unsigned in_a_byte = (BYTE_BITS + transfer->mode.format - 1) / transfer->mode.format;

        wanted = (frames + in_a_byte - 1) / in_a_byte;
    }
    while (wanted && blaster_is_transferring(blaster)) {
        unsigned moved = move(blaster, lesser(wanted, transfer->left));

        if (!moved)
            return;
        wanted -= moved;
        transfer->left -= moved;
        if (!transfer->left)
            end_block(blaster);
    }
}

void blaster_start(struct blaster *blaster, struct blaster_mode mode, uint32_t cycles)
{
    struct blaster_dsp *dsp = &blaster->dsp;
    struct blaster_transfer *transfer = &dsp->transfer;
    /* The guide's other way out of auto-init: a single cycle, which waits for the block's end. */
    bool follows = blaster_is_transferring(blaster) && transfer->mode.is_auto && !mode.is_auto &&
                   transfer->mode.format == mode.format;

    transfer->mode = mode;
    transfer->is_paused = transfer->has_left_side = false;
    transfer->last_block = follows ? cycles : 0;
    if (follows)
        return;
    transfer->left = cycles;
    /* Not before the last interrupt's acknowledgement, which would take this one with it. */
    if (!mode.is_auto && cycles <= PROBE_CYCLES && !dsp->interrupts &&
        blaster_fifo_count(&dsp->dac) <= PROBE_CYCLES)
        blaster_fetch(blaster, PROBE_CYCLES);
}

void blaster_send_response(struct blaster *blaster)
{
    uint8_t response = blaster->dsp.response;

    if (blaster->dsp.owes_response && blaster->read_dma(BLASTER_DMA8, &response, 1))
        blaster->dsp.owes_response = false;
}
