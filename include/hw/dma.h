/* The two 8237 DMA controllers. The first has the 8-bit channels 0 to 3. */
#pragma once

/* Ports 0 to 7 are each channel's address and count, a byte at a time. */
#define DMA_ADDRESS(channel) (2 * (channel))
#define DMA_COUNT(channel)   (2 * (channel) + 1)

#define DMA_STATUS          0x08
#define DMA_COMMAND         0x08
#define DMA_SINGLE_MASK     0x0a
#define DMA_MODE            0x0b
#define DMA_CLEAR_FLIP_FLOP 0x0c
#define DMA_MASTER_CLEAR    0x0d
#define DMA_CLEAR_MASKS     0x0e
#define DMA_ALL_MASKS       0x0f

/* The second has the 16-bit channels 4 to 7, and the same registers two ports apart. */
#define DMA_SECOND(port) (0xc0 + 2 * (port))

#define DMA_CHANNELS 4 /* of each */

#define DMA_STATUS_REQUEST 0x10 /* channel 0's DREQ; the low four bits are terminal counts */

#define DMA_COMMAND_DISABLE 0x04
#define DMA_MASK_SET        0x04

#define DMA_MODE_TO_MEMORY   0x04 /* a "write" transfer; with neither bit, a "verify" */
#define DMA_MODE_FROM_MEMORY 0x08
#define DMA_MODE_AUTOINIT    0x10
#define DMA_MODE_DECREMENT   0x20
#define DMA_MODE_SINGLE      0x40
#define DMA_MODE_CASCADE     0xc0 /* channel 4's, which leads to the first controller */

/* The port for bits 16 to 23 of a channel's address. A 16-bit channel ignores the lowest. */
#define DMA_PAGE(channel) ("\x87\x83\x81\x82\x8f\x8b\x89\x8a"[channel] & 0xff)

#define DMA_FLOPPY_CHANNEL 2
#define DMA_FLOPPY_PAGE    0x81
