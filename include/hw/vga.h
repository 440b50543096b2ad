/* The VGA's registers. Most come in groups, behind an index port and the data port after it. */
#pragma once

#include <x86/io.h>

#define VGA_ATTRIBUTE       0x3c0
#define VGA_ATTRIBUTE_READ  0x3c1
#define VGA_MISC_WRITE      0x3c2
#define VGA_STATUS_0        0x3c2
#define VGA_ENABLE          0x3c3
#define VGA_SEQUENCER       0x3c4
#define VGA_DAC_MASK        0x3c6
#define VGA_DAC_READ_INDEX  0x3c7
#define VGA_DAC_STATE       0x3c7
#define VGA_DAC_WRITE_INDEX 0x3c8
#define VGA_DAC_DATA        0x3c9
#define VGA_FEATURE_READ    0x3ca
#define VGA_MISC_READ       0x3cc
#define VGA_GRAPHICS        0x3ce
#define VGA_MONO_CRTC       0x3b4
#define VGA_COLOUR_CRTC     0x3d4
/* From the CRTC's port. A read also makes the attribute port expect an index. */
#define VGA_STATUS_OFFSET 6
#define VGA_FIRST_PORT    0x3b0
#define VGA_LAST_PORT     0x3df

#define STATUS_NO_DISPLAY 0x01 /* the beam is outside the picture */
#define STATUS_RETRACE    0x08 /* the vertical one */

#define MISC_COLOUR_PORTS   0x01
#define MISC_MEMORY_ON      0x02
#define MISC_28_MHZ         0x04
#define MISC_HIGH_PAGE      0x20
#define MISC_NEGATIVE_HSYNC 0x40
#define MISC_NEGATIVE_VSYNC 0x80

#define DAC_STATE_MASK    0x03
#define DAC_STATE_READING 0x03
#define DAC_BRIGHTEST     0x3f

enum sequencer_register {
    SEQ_RESET,
    SEQ_CLOCKING,
    SEQ_PLANES,
    SEQ_FONT_BLOCKS,
    SEQ_MEMORY,
    SEQ_REGISTERS,
};
#define SEQ_HELD        0x01
#define SEQ_RUNNING     0x03
#define SEQ_8_DOTS      0x01
#define SEQ_HALF_CLOCK  0x08
#define SEQ_SCREEN_OFF  0x20
#define SEQ_256_KIB     0x02
#define SEQ_NO_ODD_EVEN 0x04
#define SEQ_CHAIN_4     0x08

#define VGA_PLANES     4
#define VGA_ALL_PLANES 0x0f
#define VGA_FONT_PLANE 2
#define VGA_PLANE_SIZE 0x10000

enum graphics_register {
    GFX_SET_RESET,
    GFX_ENABLE_SET_RESET,
    GFX_COMPARE,
    GFX_OPERATION,
    GFX_READ_PLANE,
    GFX_MODE,
    GFX_MISC,
    GFX_COMPARED_PLANES,
    GFX_BIT_MASK,
    GFX_REGISTERS,
};
#define GFX_ROTATION       0x07
#define GFX_AND            0x08
#define GFX_OR             0x10
#define GFX_XOR            0x18
#define GFX_WRITE_LATCHES  0x01
#define GFX_WRITE_COLOUR   0x02
#define GFX_WRITE_MASKED   0x03
#define GFX_WRITE_MODE     0x03
#define GFX_READ_COMPARE   0x08
#define GFX_ODD_EVEN       0x10
#define GFX_CGA_PIXELS     0x20
#define GFX_256_COLOURS    0x40
#define GFX_NOT_TEXT       0x01
#define GFX_CHAIN_ODD_EVEN 0x02
#define GFX_AT_A0000       0x04
#define GFX_AT_B0000       0x08
#define GFX_AT_B8000       0x0c
#define GFX_MEMORY_MAP     0x0c /* with 0 it is all 128 KiB */

enum crtc_register {
    CRTC_H_TOTAL,
    CRTC_H_SHOWN,
    CRTC_H_BLANK_START,
    CRTC_H_BLANK_END,
    CRTC_H_SYNC_START,
    CRTC_H_SYNC_END,
    CRTC_V_TOTAL,
    CRTC_OVERFLOW,
    CRTC_FIRST_LINE,
    CRTC_CELL_HEIGHT,
    CRTC_CURSOR_TOP,
    CRTC_CURSOR_BOTTOM,
    CRTC_START_ADDRESS,                           /* high byte, then low */
    CRTC_CURSOR_ADDRESS = CRTC_START_ADDRESS + 2, /* likewise */
    CRTC_V_SYNC_START = CRTC_CURSOR_ADDRESS + 2,
    CRTC_V_SYNC_END,
    CRTC_V_SHOWN,
    CRTC_PITCH,
    CRTC_UNDERLINE,
    CRTC_V_BLANK_START,
    CRTC_V_BLANK_END,
    CRTC_MODE,
    CRTC_SPLIT_LINE,
    CRTC_REGISTERS,
};
#define CRTC_LINE_MASK         0x1f
#define OVERFLOW_SPLIT_BIT_8   0x10
#define V_SYNC_PROTECT         0x80 /* locks the first eight registers */
#define CELL_SPLIT_BIT_9       0x40
#define CELL_DOUBLE_SCAN       0x80
#define UNDERLINE_DWORDS       0x40
#define MODE_NO_CGA_BANKS      0x01
#define MODE_NO_HERCULES_BANKS 0x02
#define MODE_COUNT_LINE_PAIRS  0x04
#define MODE_WRAP_AT_BIT_15    0x20
#define MODE_BYTES             0x40
#define MODE_SYNC_ON           0x80

/* The sixteen palette registers come first. */
enum attribute_register {
    ATTR_MODE = 0x10,
    ATTR_BORDER,
    ATTR_PLANES,
    ATTR_PANNING,
    ATTR_COLOUR_SELECT,
    ATTR_REGISTERS,
};
#define ATTR_SHOW_PICTURE   0x20 /* with the index; while it is clear the palette can be written */
#define ATTR_GRAPHICS       0x01
#define ATTR_MONO           0x02
#define ATTR_JOIN_LINES     0x04
#define ATTR_BLINK          0x08
#define ATTR_SPLIT_UNPANNED 0x20
#define ATTR_8_BITS         0x40
#define ATTR_SMALL_PAGES    0x80 /* the colour select register gives four DAC bits, not two */

static inline void vga_write(uint16_t group, uint8_t index, uint8_t value)
{
    outw(group, value << 8 | index);
}

static inline uint8_t vga_read(uint16_t group, uint8_t index)
{
    outb(group, index);
    return inb(group + 1);
}
