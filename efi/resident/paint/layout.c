#include "resident/paint/layout.h"

#include <contract/display.h>
#include <hw/memory_map.h>

#define MIN_ROWS 12
#define MAX_ROWS 100

bool layout_read(const volatile struct bda *bda, struct layout *layout)
{
    unsigned mode = bda->video_mode, columns = bda->columns;
    unsigned rows = bda->last_row + 1, height = bda->character_height;
    unsigned first_cell = bda->page_start / sizeof(uint16_t);

    if (columns < MIN_COLUMNS || columns > MAX_COLUMNS || rows < MIN_ROWS || rows > MAX_ROWS ||
        !height || height > FONT_GLYPH_STRIDE)
        return false;
    if (mode == MODE_256_COLOURS || mode == MODE_CGA_2) {
        *layout = mode == MODE_CGA_2 ? (struct layout){.depth = 1, .columns = 80}
                                     : (struct layout){.depth = 8, .columns = 40};
        return true;
    }
    if (mode >= MODE_CGA_4 && mode < MODE_CGA_2) {
        *layout = (struct layout){.depth = 2, .columns = 40};
        return true;
    }
    if (mode > MODE_MONO_TEXT ||
        (first_cell + columns * rows) * sizeof(uint16_t) > TEXT_WINDOW_SIZE)
        return false;
    *layout = (struct layout){
        .is_mono = mode == MODE_MONO_TEXT,
        .columns = columns,
        .rows = rows,
        .glyph_height = height,
        .first_cell = first_cell,
    };
    return true;
}

struct cursor cursor_read(const volatile struct bda *bda, const struct layout *layout)
{
    unsigned page = bda->active_page % BDA_VIDEO_PAGES;
    unsigned column = bda->cursor[page].column, row = bda->cursor[page].row;
    struct cursor_lines lines = {bda->cursor_first_line, bda->cursor_last_line & CRTC_LINE_MASK};

    if (lines.first & CURSOR_HIDDEN || row >= layout->rows || column >= layout->columns)
        return (struct cursor){.cell = NO_CURSOR};
    lines.first &= CRTC_LINE_MASK;
    return (struct cursor){row * layout->columns + column,
                           stretch_cursor(lines, layout->glyph_height, bda->video_control)};
}
