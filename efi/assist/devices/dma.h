/* An 8237 DMA controller with its page registers. */
#pragma once

#include <hw/dma.h>
#include <stdbool.h>
#include <stdint.h>

struct dma_channel {
    /* Each is the address, then the count: one less than the cycles to go. */
    uint16_t base[2], current[2];
    uint8_t mode, page;
    bool has_moved; /* bytes, since its address or count was written */
};

struct dma {
    /* From the board. The range is within one page of 64 Ki cycles. */
    void (*access_memory)(uint32_t address, void *bytes, uint32_t size, bool is_write);
    bool is_16_bit; /* a cycle moves two bytes, and all sizes are even */

    struct dma_channel channels[DMA_CHANNELS];
    uint8_t command, status, masks;
    bool high_byte_next;
};

/* Registers 0 to Fh. */
uint8_t dma_read(struct dma *dma, uint8_t port);
void dma_write(struct dma *dma, uint8_t port, uint8_t value);

bool dma_is_ready(const struct dma *dma, unsigned channel);

/*
 * A device's requests on a channel that is ready, for `size` bytes. Which way they go is the
 * channel's to say. Returns true if they reach the terminal count, and cuts `size` there.
 */
bool dma_transfer(struct dma *dma, unsigned number, uint8_t *bytes, uint32_t *size);

/*
 * The same for a device that ignores the terminal count, on any channel. Returns how many bytes
 * were granted. With NULL, the channel counts them and memory is left alone.
 */
uint32_t dma_serve(struct dma *dma, unsigned number, uint8_t *bytes, uint32_t size);
