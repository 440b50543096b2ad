#include "abuse_blaster.h"

#include <string.h>

#include "assist/devices/blaster_parts.h"
#include "assist/devices/dma.h"
#include "fake_image.h"
#include "require.h"

#define PAGE_BYTES 0x20000 /* of a 16-bit channel */

static struct dma dmas[2];

static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    static uint8_t sink[PAGE_BYTES];

    REQUIRE(size && address % PAGE_BYTES + size <= PAGE_BYTES && address < 1 << 24);
    if (is_write)
        memcpy(sink, bytes, size);
    for (uint32_t i = 0; !is_write && i < size; i++)
        ((uint8_t *)bytes)[i] = (address + i) * 0x9e3779b1 >> 24;
}

static uint32_t read_dma(unsigned channel, uint8_t *bytes, uint32_t size)
{
    REQUIRE(channel == BLASTER_DMA8 || (channel == BLASTER_DMA16 && size % 2 == 0));
    return dma_serve(&dmas[channel / DMA_CHANNELS], channel % DMA_CHANNELS, bytes, size);
}

/* A FIFO that overflowed would seem to have emptied too fast. */
static void mix(struct blaster *blaster, unsigned count)
{
    int32_t frames[UINT8_MAX][2] = {0};
    unsigned before = blaster_fifo_count(&blaster->dsp.dac);
    bool was_busy = blaster_is_busy(blaster);

    blaster_mix(blaster, frames, count);
    REQUIRE(blaster_fifo_count(&blaster->dsp.dac) + count >= before);
    REQUIRE(was_busy || !blaster_is_busy(blaster));
    for (unsigned i = 0; i < 2 * count; i++) {
        int32_t level = frames[i / 2][i % 2];

        REQUIRE(level >= INT16_MIN && level <= INT16_MAX && (was_busy || !level));
    }
}

void abuse_blaster(const uint8_t *bytes, size_t size)
{
    static const uint8_t starts[] = {0x14, 0x1c, 0x17, 0x1f, 0x24, 0x41, 0x48, 0x75,
                                     0x7f, 0x80, 0x90, 0xb0, 0xb6, 0xbe, 0xc0, 0xc6};
    struct script script = {bytes, size};
    struct blaster blaster = {.irq = fake_irq(), .read_dma = read_dma};

    for (unsigned i = 0; i < 2; i++)
        dmas[i] = (struct dma){.access_memory = access_memory, .is_16_bit = i};
    blaster_reset(&blaster);
    while (script.left) {
        uint8_t action = next_byte(&script), value = next_byte(&script), port = action >> 4;
        struct dma *dma = &dmas[action % 2];

        action %= 16;
        if (action < 2) {
            dma_write(dma, port, value);
            dma_read(dma, value % 16);
            dma->channels[1].page = value;
        } else if (action < 4) {
            dma_write(dma, DMA_MODE, (value & ~3) | 1);
            dma_write(dma, DMA_CLEAR_MASKS, 0);
        } else if (action == 4) {
            blaster_read(&blaster, port);
        } else if (action == 5) {
            blaster_write(&blaster, port, value);
            blaster_write(&blaster, BLASTER_RESET, 0);
        } else if (action == 6) {
            blaster_write(&blaster, BLASTER_MIXER_INDEX, value);
            blaster_write(&blaster, BLASTER_MIXER_DATA, next_byte(&script));
            blaster_read(&blaster, BLASTER_MIXER_DATA);
        } else if (action < 12) {
            blaster_write(&blaster, BLASTER_WRITE, action < 9 ? starts[port] : value);
            while (action < 9 && blaster.dsp.command_size)
                blaster_write(&blaster, BLASTER_WRITE, next_byte(&script) >> value % 16);
        } else {
            mix(&blaster, action == 12 ? 1 : value);
        }

        /* The sanitizers do not see past an array that ends inside a struct. */
        REQUIRE(blaster.dsp.command_size < sizeof(blaster.dsp.command));
        REQUIRE(blaster.dsp.answer_size <= sizeof(blaster.dsp.answer));
        REQUIRE(blaster.irq.level == !!blaster.dsp.interrupts);
        REQUIRE((uint32_t)blaster_fm_gain(&blaster, port % 2) <= BLASTER_UNITY_GAIN);
    }
}
