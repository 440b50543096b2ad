#include "resident/paint/frame.h"

#include <hw/memory_map.h>

#include "numbers.h"
#include "resident/paint/glyph.h"

/* A VGA's cursor is on for 16 frames and off for 16, and blinking text takes twice as long. */
#define CURSOR_PHASE (1U << 18)
#define TEXT_PHASE   (1U << 19)

/* A palette register has six bits. The colour select register has the rest of a DAC index. */
#define LARGE_PAGE 64

struct geometry text_geometry(uint32_t columns, uint32_t rows, uint32_t glyph_height)
{
    return (struct geometry){
        .kind = FRAME_TEXT,
        .width = columns * GLYPH_DOTS,
        .height = rows * glyph_height,
        .step = sizeof(uint16_t),
        .row_height = glyph_height,
        .split_line = NOWHERE,
        .cell_width = GLYPH_DOTS,
        .joins_lines = true,
        .underline_line = NOWHERE,
    };
}

bool frame_next_band(const struct frame *frame, struct band *band)
{
    const struct geometry *geometry = &frame->geometry;
    uint32_t top = band->top + band->height;

    if (top >= geometry->height)
        return false;

    bool is_upper = top < geometry->split_line;
    uint32_t end = is_upper ? lesser(geometry->split_line, geometry->height) : geometry->height;
    uint32_t line = is_upper ? top + geometry->first_line : top - geometry->split_line;
    uint32_t in_row = line % geometry->row_height, banks = geometry->bank_bits * CGA_ODD_BANK;
    uint32_t address = (is_upper ? frame->start : 0) + line / geometry->row_height * frame->pitch;

    *band = (struct band){
        .top = top,
        .height = banks ? 1 : lesser(geometry->row_height - in_row, end - top),
        .first_line = in_row,
        .address = ((address & ~banks) | (in_row * CGA_ODD_BANK & banks)) % frame->size,
        .panning = is_upper ? geometry->panning : geometry->split_panning,
    };
    return true;
}

uint32_t most_bands(const struct geometry *geometry)
{
    /* The top, the split and the bottom may each cut a row. */
    const uint32_t cut_rows = 3;

    return geometry->bank_bits
               ? geometry->height
               : lesser(geometry->height, geometry->height / geometry->row_height + cut_rows);
}

const volatile uint8_t *frame_bytes(const struct frame *frame, uint32_t array, uint32_t address,
                                    uint32_t size, uint8_t *spare)
{
    const volatile uint8_t *memory = frame->memory + array * frame->size;
    /* If the address's next bit comes from the line number, nothing carries into it. */
    uint32_t wrap = frame->geometry.bank_bits & 1 ? CGA_ODD_BANK : frame->size;
    uint32_t inside = address % wrap, bank = address - inside;

    if (inside + size <= wrap && address + size <= frame->size)
        return memory + address;
    for (uint32_t i = 0; i < size; i++)
        spare[i] = memory[(bank + (inside + i) % wrap) % frame->size];
    return spare;
}

void frame_blink(struct frame *frame, uint32_t microseconds)
{
    if (microseconds & CURSOR_PHASE)
        frame->cursor_address = NOWHERE;
    frame->hides_blinkers = frame->geometry.blinks && microseconds & TEXT_PHASE;
}

uint8_t palette_entry(uint8_t palette, uint8_t mode, uint8_t colour_select)
{
    unsigned in_page = (mode & ATTR_SMALL_PAGES ? TEXT_COLOURS : LARGE_PAGE) - 1;

    return (colour_select * TEXT_COLOURS & ~in_page) | (palette & in_page);
}
