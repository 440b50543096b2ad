/* What the loader tells the video BIOS, and what the video BIOS tells the resident painter. */
#pragma once

#include <hw/vga.h>
#include <stdint.h>

enum display_kind {
    DISPLAY_NONE,        /* the BIOS keeps a text screen that nobody shows */
    DISPLAY_VGA,         /* the BIOS programs the adapter */
    DISPLAY_FRAMEBUFFER, /* the resident part paints the screen on the firmware's display */
};

/* Whether the Bochs/QEMU mode registers work, with linear_mode's address. */
enum bochs_adapter {
    BOCHS_ABSENT,
    BOCHS_ANY_SIZE,
    BOCHS_UP_TO_PANEL, /* no mode is wider or higher than linear_mode */
};

#define FONT_GLYPHS       256
#define FONT_GLYPH_STRIDE 32
#define DAC_COLOURS       256
#define TEXT_COLOURS      16

/* Code page 437, a byte per scan line. */
struct rom_fonts {
    uint8_t height8[FONT_GLYPHS][8];
    uint8_t height14[FONT_GLYPHS][14];
    uint8_t height16[FONT_GLYPHS][16];
};

/* Six bits each. */
struct dac_entry {
    uint8_t red, green, blue;
    uint8_t unused;
};

enum framebuffer_owner {
    OWNER_PAINTER,
    OWNER_PAYLOAD,             /* in a VBE mode */
    OWNER_PAYLOAD_AFTER_CLEAR, /* the painter is to clear it, and then say OWNER_PAYLOAD */
};

/*
 * Stands in for the VGA's registers where there is no VGA. The mode, the geometry, the page and the
 * cursor are in the BDA.
 */
struct picture {
    uint8_t font[FONT_GLYPHS][FONT_GLYPH_STRIDE];
    struct dac_entry dac[DAC_COLOURS];
    /* Words, because a V86 monitor copies no less. */
    uint16_t attributes[ATTR_REGISTERS];
    uint16_t font_changes; /* the BIOS counts up after it writes `font` */
    uint16_t mode_changes; /* and after every mode set */
    uint16_t owner;
};

struct colour_field {
    uint8_t size;
    uint8_t position;
};

/* The firmware's video mode. The address is 0 if it has no framebuffer below 4 GiB. */
struct linear_mode {
    uint32_t address;
    uint32_t pitch;
    uint16_t width;
    uint16_t height;
    struct colour_field red, green, blue, reserved;
    uint32_t bits_per_pixel;
};

struct display {
    uint8_t kind;
    uint8_t needs_refresh;  /* no second processor paints: that takes UPCALL_REFRESH */
    uint8_t dac_answers;    /* the DAC ports hold colours, whether or not the display is a VGA */
    uint8_t bochs_adapter;  /* enum bochs_adapter */
    uint32_t text_address;  /* TEXT_WINDOW, or 32 KiB of high memory if that holds no data */
    uint32_t pixel_address; /* GRAPHICS_WINDOW, or 64 KiB of high memory likewise */
    uint32_t fonts;         /* struct rom_fonts */
    uint32_t picture;       /* struct picture; 0 on a VGA */
    uint32_t video_memory;  /* bytes at linear_mode's address */
    struct linear_mode linear_mode;
};

_Static_assert(sizeof(struct display) == 48, "the same in 16-bit and 64-bit code");
