#include "assist/devices/dma.h"

#include <stddef.h>
#include <x86/io.h>

#define ALL_CHANNELS 0x0f
#define PAGE_CYCLES  0x10000

enum {
    ADDRESS,
    COUNT
};

/* One flip-flop says for all registers which half is next. */
static uint8_t *next_half(struct dma *dma, uint16_t *word)
{
    dma->high_byte_next = !dma->high_byte_next;
    return (uint8_t *)word + !dma->high_byte_next;
}

uint8_t dma_read(struct dma *dma, uint8_t port)
{
    uint8_t status = dma->status;

    if (port < DMA_STATUS)
        return *next_half(dma, &dma->channels[port / 2].current[port % 2]);
    if (port == DMA_STATUS) {
        dma->status = 0;
        return status;
    }
    return port == DMA_ALL_MASKS ? dma->masks : PORT_FLOATING;
}

void dma_write(struct dma *dma, uint8_t port, uint8_t value)
{
    unsigned named = value % DMA_CHANNELS;

    if (port < DMA_COMMAND) {
        struct dma_channel *channel = &dma->channels[port / 2];

        ((uint8_t *)&channel->base[port % 2])[dma->high_byte_next] = value;
        *next_half(dma, &channel->current[port % 2]) = value;
        channel->has_moved = false;
    } else if (port == DMA_COMMAND) {
        dma->command = value;
    } else if (port == DMA_SINGLE_MASK) {
        dma->masks = (dma->masks & ~(1 << named)) | (value & DMA_MASK_SET ? 1 << named : 0);
    } else if (port == DMA_MODE) {
        dma->channels[named].mode = value;
    } else if (port == DMA_CLEAR_FLIP_FLOP) {
        dma->high_byte_next = false;
    } else if (port == DMA_MASTER_CLEAR) {
        dma->command = dma->status = dma->high_byte_next = 0;
        dma->masks = ALL_CHANNELS;
    } else if (port == DMA_CLEAR_MASKS) {
        dma->masks = 0;
    } else if (port == DMA_ALL_MASKS) {
        dma->masks = value & ALL_CHANNELS;
    }
}

bool dma_is_ready(const struct dma *dma, unsigned channel)
{
    return !(dma->masks & 1 << channel) && !(dma->command & DMA_COMMAND_DISABLE);
}

/* The address wraps within its page: no carry reaches the page register. */
static uint32_t move_piece(struct dma *dma, struct dma_channel *channel, uint8_t *bytes,
                           uint32_t cycles)
{
    uint8_t direction = channel->mode & (DMA_MODE_TO_MEMORY | DMA_MODE_FROM_MEMORY);
    bool descends = channel->mode & DMA_MODE_DECREMENT;
    uint32_t address = channel->current[ADDRESS], room = descends ? 1 : PAGE_CYCLES - address;
    unsigned shift = dma->is_16_bit;

    if (cycles > room)
        cycles = room;
    if (bytes && (direction == DMA_MODE_TO_MEMORY || direction == DMA_MODE_FROM_MEMORY))
        dma->access_memory(((channel->page >> shift) * PAGE_CYCLES + address) << shift, bytes,
                           cycles << shift, direction == DMA_MODE_TO_MEMORY);
    channel->current[ADDRESS] = descends ? address - cycles : address + cycles;
    channel->current[COUNT] -= cycles;
    return cycles;
}

bool dma_transfer(struct dma *dma, unsigned number, uint8_t *bytes, uint32_t *size)
{
    struct dma_channel *channel = &dma->channels[number];
    unsigned shift = dma->is_16_bit;
    uint32_t cycles = *size >> shift;
    bool terminates = cycles > channel->current[COUNT];

    if (terminates)
        cycles = channel->current[COUNT] + 1;
    *size = cycles << shift;
    for (uint32_t done = 0; done < cycles;)
        done += move_piece(dma, channel, bytes ? bytes + (done << shift) : NULL, cycles - done);
    channel->has_moved = true;
    if (!terminates)
        return false;

    dma->status |= 1 << number;
    if (channel->mode & DMA_MODE_AUTOINIT)
        __builtin_memcpy(channel->current, channel->base, sizeof(channel->base));
    else
        dma->masks |= 1 << number;
    return true;
}

uint32_t dma_serve(struct dma *dma, unsigned number, uint8_t *bytes, uint32_t size)
{
    uint32_t done = 0;

    for (bool goes_on = true; goes_on && done < size && dma_is_ready(dma, number);) {
        uint32_t piece = size - done;

        goes_on = dma_transfer(dma, number, bytes ? bytes + done : NULL, &piece);
        done += piece;
    }
    /* Some drivers mask every channel, and look which one the card asks for. */
    dma->status &= ~(DMA_STATUS_REQUEST << number);
    if (done < size)
        dma->status |= DMA_STATUS_REQUEST << number;
    return done;
}
