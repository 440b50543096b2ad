/* A VGA with the Bochs registers for VBE. docs/vga.md explains it. Times are in nanoseconds. */
#pragma once

#include <hw/bochs_display.h>
#include <stddef.h>

#include "resident/paint/frame.h"

#define VGA_MEMORY_SIZE (VGA_PLANES * VGA_PLANE_SIZE)
/* As a painter's shown_size, enough for any mode without VBE that a monitor could show. */
#define VGA_SHOWN_SIZE (2 * VGA_MEMORY_SIZE)

/* The caller's memory, which starts on a page. */
struct vga_setup {
    uint8_t *planes;      /* VGA_MEMORY_SIZE bytes. In a text mode they start as B8000h does. */
    uint8_t *linear;      /* for VBE */
    uint32_t linear_size; /* in whole banks, and at least one */
    uint16_t max_width, max_height;
};

struct vga_dac {
    struct dac_entry colours[DAC_COLOURS];
    uint8_t written[3];
    uint8_t read_index, write_index, part, state, mask;
};

/* What a program that polls the status register has seen. */
struct vga_beam {
    uint64_t read_at;
    uint64_t frame; /* the last whose retrace it has seen, or missed for good */
    uint8_t status;
    bool is_waiting; /* it read the same retrace bit twice, and has written no port since */
    bool has_read;   /* since it wrote a port */
};

/* Whether one plane may be mapped as RAM; see window.c. */
struct vga_trust {
    uint32_t run; /* bytes written to one plane since there was a sign of reading another */
    bool expects_reads, latches_are_stale, is_lost;
};

struct vga {
    struct vga_setup setup;
    uint8_t misc, feature, enable;
    uint8_t sequencer_index, graphics_index, crtc_index, attribute_index;
    bool attribute_wants_value;
    uint8_t sequencer[SEQ_REGISTERS], graphics[GFX_REGISTERS], crtc[CRTC_REGISTERS];
    uint8_t attributes[ATTR_REGISTERS];
    uint16_t dispi_index, dispi[DISPI_MEMORY_BANKS];
    struct vga_dac dac;

    uint32_t latches; /* plane 0's is the lowest byte */
    uint32_t step;    /* how the planes lie in memory now; see planes.h */
    uint32_t font_version;
    struct vga_trust trust;

    struct vga_beam beam;
    uint16_t start_in_use; /* until the end of frame `start_written_in` */
    uint64_t start_written_in;
    uint64_t lit_at; /* the last write to a port that found the screen on */
};

/* The part of A0000h to BFFFFh that is plain RAM now. The rest must trap. */
struct vga_window {
    uint32_t address, size; /* whole pages; the size may be 0 */
    uint8_t *memory;
};

/* As at power-on: dark, with the planes cleared. */
void vga_reset(struct vga *vga, const struct vga_setup *setup, uint64_t now);

/* From VGA_FIRST_PORT to VGA_LAST_PORT. */
uint8_t vga_port_read(struct vga *vga, uint16_t port, uint64_t now);
void vga_port_write(struct vga *vga, uint16_t port, uint8_t value, uint64_t now);

/* DISPI_INDEX and DISPI_DATA. */
uint16_t vga_dispi_read(const struct vga *vga, uint16_t port);
void vga_dispi_write(struct vga *vga, uint16_t port, uint16_t value);

/* At any address, a byte at a time from the lowest. They are right for mapped pages too. */
void vga_memory_read(struct vga *vga, uint32_t address, uint8_t *to, size_t size);
void vga_memory_write(struct vga *vga, uint32_t address, const uint8_t *from, size_t size);

/* Any write, to a port or to memory, may change this, and so may a read of memory. */
struct vga_window vga_window(struct vga *vga);

/*
 * Returns false if the last picture should stay. Another processor may be changing the VGA: the
 * frame may then be nonsense, but it leads nowhere outside the VGA's memory.
 */
bool vga_describe(const struct vga *vga, uint64_t now, struct frame *frame);
