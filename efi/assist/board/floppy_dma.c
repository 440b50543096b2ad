/*
 * A stand-in cannot raise a real 8237's request line, so a model makes the transfers. A real chip
 * still gets every access, and answers for all but what the model has moved.
 */
#include "assist/board/floppy_dma.h"

#include <x86/io.h>

#include "assist/board/memory.h"
#include "assist/board/ports.h"

#define PROBE_PATTERN 0x5a

static struct dma dma;
static struct dma_channel *const channel = &dma.channels[DMA_FLOPPY_CHANNEL];
static bool has_real;
static void (*after_write)(void);

/* What the guest may not touch is an empty bus. */
static void access_memory(uint32_t address, void *bytes, uint32_t size, bool is_write)
{
    if (is_write)
        guest_write(address, bytes, size);
    else
        guest_read(address, bytes, size);
}

static uint8_t read_port(uint16_t port)
{
    if (port == DMA_FLOPPY_PAGE)
        return channel->page;

    uint8_t modelled = dma_read(&dma, port);
    if (!has_real)
        return modelled;

    uint8_t real = inb(port);
    if (port == DMA_STATUS)
        return real | modelled;
    return port / 2 == DMA_FLOPPY_CHANNEL && channel->has_moved ? modelled : real;
}

static void write_port(uint16_t port, uint8_t value)
{
    if (has_real)
        outb(port, value);
    if (port == DMA_FLOPPY_PAGE)
        channel->page = value;
    else
        dma_write(&dma, port, value);
    after_write();
}

void floppy_dma_survey(void)
{
    outb(DMA_CLEAR_FLIP_FLOP, 0);
    outb(DMA_ADDRESS(DMA_FLOPPY_CHANNEL), PROBE_PATTERN);
    outb(DMA_CLEAR_FLIP_FLOP, 0);
    has_real = inb(DMA_ADDRESS(DMA_FLOPPY_CHANNEL)) == PROBE_PATTERN;
}

struct dma *floppy_dma_start(void (*on_change)(void))
{
    static const struct port_device chip = {0, DMA_ALL_MASKS, .read = read_port,
                                            .write = write_port};
    static const struct port_device page = {DMA_FLOPPY_PAGE, DMA_FLOPPY_PAGE, .read = read_port,
                                            .write = write_port};

    dma = (struct dma){.access_memory = access_memory};
    after_write = on_change;
    ports_claim(&chip);
    ports_claim(&page);
    write_port(DMA_MASTER_CLEAR, 0);
    return &dma;
}
