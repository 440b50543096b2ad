/* The values are IBM's for the standard modes, worked out here from what they mean. */
#include "video/vga_mode.h"

#include <hw/bochs_display.h>

#include "frame/service.h"
#include "video/modes.h"

#define H_BLANK_END_ALWAYS 0x80
#define H_SYNC_DELAY_1     0x20

/* In character clocks, or in scan lines, from the start of the picture. */
struct timing {
    uint16_t shown, blank_start, sync_start, sync_end, blank_end, total;
};

static const struct timing full_clock = {80, 81, 84, 96, 99, 100};
static const struct timing half_clock = {40, 41, 43, 64, 49, 50};
static const struct timing lines_350 = {350, 356, 387, 389, 443, 449};
static const struct timing lines_400 = {400, 407, 412, 414, 442, 449};
static const struct timing lines_480 = {480, 488, 490, 492, 517, 525};

/* Takes a bit that does not fit a value's own register to its place in another. */
static uint8_t spill(unsigned value, unsigned bit, unsigned place)
{
    return (value >> bit & 1) << place;
}

static void set_horizontal(uint8_t *crtc, const struct timing *timing, bool is_text)
{
    bool is_half = timing == &half_clock;
    /* Characters reach the screen a clock later than pixels do. */
    unsigned late = is_text && !is_half;

    crtc[CRTC_H_TOTAL] = timing->total - 5;
    crtc[CRTC_H_SHOWN] = timing->shown - 1;
    crtc[CRTC_H_BLANK_START] = timing->blank_start - 1;
    crtc[CRTC_H_BLANK_END] = H_BLANK_END_ALWAYS | ((timing->blank_end - 1) & CRTC_LINE_MASK);
    crtc[CRTC_H_SYNC_START] = timing->sync_start + late;
    crtc[CRTC_H_SYNC_END] = spill(timing->blank_end - 1, 5, 7) |
                            (is_text && is_half ? H_SYNC_DELAY_1 : 0) |
                            ((timing->sync_end + late) & CRTC_LINE_MASK);
    crtc[CRTC_PITCH] = timing->shown / 2;
}

static void set_vertical(uint8_t *crtc, const struct timing *timing)
{
    unsigned total = timing->total - 2, shown = timing->shown - 1, blank = timing->blank_start - 1;
    unsigned no_split = UINT16_MAX;

    crtc[CRTC_V_TOTAL] = total;
    crtc[CRTC_V_SHOWN] = shown;
    crtc[CRTC_V_BLANK_START] = blank;
    crtc[CRTC_V_BLANK_END] = timing->blank_end - 1;
    crtc[CRTC_V_SYNC_START] = timing->sync_start;
    crtc[CRTC_V_SYNC_END] = V_SYNC_PROTECT | timing->sync_end % 16;
    crtc[CRTC_SPLIT_LINE] = no_split;
    crtc[CRTC_OVERFLOW] = spill(total, 8, 0) | spill(shown, 8, 1) |
                          spill(timing->sync_start, 8, 2) | spill(blank, 8, 3) |
                          spill(no_split, 8, 4) | spill(total, 9, 5);
}

/* What makes one memory model differ from another. */
struct arrangement {
    uint8_t planes, memory, graphics_mode, graphics_misc, crtc_mode, cell, underline;
};

#define LINEAR_LINES (MODE_NO_CGA_BANKS | MODE_NO_HERCULES_BANKS)

static struct arrangement arrangement_of(const struct mode *mode)
{
    bool is_mono = bda.video_mode == MODE_MONO_TEXT;
    uint8_t last_line = mode->glyph_height - 1;

    if (mode->model == MODEL_TEXT)
        return (struct arrangement){1 << 0 | 1 << 1,
                                    0,
                                    GFX_ODD_EVEN,
                                    GFX_CHAIN_ODD_EVEN | (is_mono ? GFX_AT_B0000 : GFX_AT_B8000),
                                    MODE_WRAP_AT_BIT_15 | LINEAR_LINES,
                                    last_line,
                                    is_mono ? last_line : CRTC_LINE_MASK};
    if (mode->model == MODEL_PACKED)
        return (struct arrangement){VGA_ALL_PLANES,
                                    SEQ_NO_ODD_EVEN | SEQ_CHAIN_4,
                                    GFX_256_COLOURS,
                                    GFX_NOT_TEXT | GFX_AT_A0000,
                                    MODE_WRAP_AT_BIT_15 | LINEAR_LINES,
                                    1,
                                    UNDERLINE_DWORDS};
    if (mode->model == MODEL_PLANAR)
        return (struct arrangement){VGA_ALL_PLANES,
                                    SEQ_NO_ODD_EVEN,
                                    0,
                                    GFX_NOT_TEXT | GFX_AT_A0000,
                                    MODE_BYTES | MODE_WRAP_AT_BIT_15 | LINEAR_LINES,
                                    mode->lines < lines_350.shown ? CELL_DOUBLE_SCAN : 0,
                                    0};
    if (mode->depth == 1)
        return (struct arrangement){1 << 0,
                                    SEQ_NO_ODD_EVEN,
                                    0,
                                    GFX_NOT_TEXT | GFX_AT_B8000,
                                    MODE_BYTES | MODE_NO_HERCULES_BANKS,
                                    CELL_DOUBLE_SCAN | 1,
                                    0};
    return (struct arrangement){1 << 0 | 1 << 1,
                                0,
                                GFX_ODD_EVEN | GFX_CGA_PIXELS,
                                GFX_NOT_TEXT | GFX_CHAIN_ODD_EVEN | GFX_AT_B8000,
                                MODE_WRAP_AT_BIT_15 | MODE_NO_HERCULES_BANKS,
                                CELL_DOUBLE_SCAN | 1,
                                0};
}

static void write_group(uint16_t group, const uint8_t *values, unsigned count)
{
    for (unsigned index = 0; index < count; index++)
        vga_write(group, index, values[index]);
}

void vga_program_mode(void)
{
    const struct mode *mode = current_mode();
    struct arrangement memory = arrangement_of(mode);
    bool is_text = mode->model == MODEL_TEXT;
    /* In mode 13h it takes two dots to make a pixel. */
    bool is_half = mode->columns == half_clock.shown && mode->model != MODEL_PACKED;
    /* A monitor tells the three heights apart by the polarity of the sync pulses. */
    const struct timing *vertical = &lines_400;
    uint8_t misc = MISC_NEGATIVE_HSYNC;

    if (mode->lines == lines_350.shown) {
        vertical = &lines_350;
        misc = MISC_NEGATIVE_VSYNC;
    } else if (mode->lines == lines_480.shown) {
        vertical = &lines_480;
        misc = MISC_NEGATIVE_HSYNC | MISC_NEGATIVE_VSYNC;
    }
    misc |= MISC_HIGH_PAGE | MISC_MEMORY_ON | (is_text ? MISC_28_MHZ : 0) |
            (bda.crtc_port == VGA_COLOUR_CRTC ? MISC_COLOUR_PORTS : 0);

    const uint8_t sequencer[] = {
        [SEQ_RESET] = SEQ_HELD, /* while the clock changes */
        [SEQ_CLOCKING] = (is_text ? 0 : SEQ_8_DOTS) | (is_half ? SEQ_HALF_CLOCK : 0),
        [SEQ_PLANES] = memory.planes,
        [SEQ_MEMORY] = SEQ_256_KIB | memory.memory,
    };
    const uint8_t graphics[GFX_REGISTERS] = {
        [GFX_MODE] = memory.graphics_mode,
        [GFX_MISC] = memory.graphics_misc,
        [GFX_COMPARED_PLANES] = VGA_ALL_PLANES,
        [GFX_BIT_MASK] = UINT8_MAX,
    };
    uint8_t crtc[CRTC_REGISTERS] = {
        [CRTC_CELL_HEIGHT] = CELL_SPLIT_BIT_9 | memory.cell,
        [CRTC_UNDERLINE] = memory.underline,
        [CRTC_MODE] = MODE_SYNC_ON | memory.crtc_mode,
    };
    set_horizontal(crtc, is_half ? &half_clock : &full_clock, is_text);
    set_vertical(crtc, vertical);

    if (handoff.display.bochs_adapter) {
        dispi_write(DISPI_ENABLE, 0);
        dispi_write(DISPI_BANK, 0);
    }
    write_group(VGA_SEQUENCER, sequencer, sizeof(sequencer));
    outb(VGA_MISC_WRITE, misc);
    vga_write(VGA_SEQUENCER, SEQ_RESET, SEQ_RUNNING);
    vga_write(bda.crtc_port, CRTC_V_SYNC_END, 0);
    write_group(bda.crtc_port, crtc, sizeof(crtc));
    write_group(VGA_GRAPHICS, graphics, sizeof(graphics));
}
