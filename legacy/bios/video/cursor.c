#include "video/cursor.h"

#include <contract/cursor.h>

#include "frame/service.h"
#include "video/modes.h"
#include "video/transcript.h"

/* Two registers that follow each other, high byte first. */
static __attribute__((noinline)) void crtc_write_pair(uint8_t index, uint16_t value)
{
    if (handoff.display.kind == DISPLAY_VGA && bda.video_mode != MODE_VBE) {
        vga_write(bda.crtc_port, index, value >> 8);
        vga_write(bda.crtc_port, index + 1, value);
    }
}

static void show_cursor_at(uint16_t address)
{
    if (handoff.defers_cursor) {
        *(volatile uint16_t *)&handoff.cursor_address = address;
        *(volatile uint16_t *)&handoff.cursor_has_moved = bda.video_mode != MODE_VBE;
    } else {
        crtc_write_pair(CRTC_CURSOR_ADDRESS, address);
    }
}

struct place cursor_of(uint8_t page)
{
    page %= BDA_VIDEO_PAGES;
    return (struct place){bda.cursor[page].column, bda.cursor[page].row, page, false};
}

void cursor_move(struct place place)
{
    if (place.page >= BDA_VIDEO_PAGES)
        return;
    bda.cursor[place.page].column = place.column;
    bda.cursor[place.page].row = place.row;
    if (place.page != bda.active_page)
        return;
    transcript_note_cursor(place);
    show_cursor_at(bda.page_start / sizeof(uint16_t) + place.row * bda.columns + place.column);
}

void cursor_set_shape(uint8_t first_line, uint8_t last_line)
{
    struct cursor_lines lines =
        stretch_cursor((struct cursor_lines){first_line, last_line & CRTC_LINE_MASK},
                       bda.character_height, bda.video_control);

    bda.cursor_first_line = first_line;
    bda.cursor_last_line = last_line;
    crtc_write_pair(CRTC_CURSOR_TOP, lines.first << 8 | lines.last);
}

void show_page(uint8_t page)
{
    if (page >= BDA_VIDEO_PAGES)
        return;
    bda.active_page = page;
    bda.page_start = page * bda.page_size;
    /* The CRTC counts cells in a text mode, and bytes of a plane in a graphics mode. */
    crtc_write_pair(CRTC_START_ADDRESS, bda.page_start >> (current_mode()->model == MODEL_TEXT));
    cursor_move(cursor_of(page));
}
