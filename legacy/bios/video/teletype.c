#include "video/teletype.h"

#include "frame/far.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "video/cursor.h"
#include "video/modes.h"
#include "video/transcript.h"
#include "video/video.h"

#define STRING_MOVES_CURSOR   0x01
#define STRING_HAS_ATTRIBUTES 0x02

static void scroll_page(uint8_t page)
{
    struct scroll scroll = {.window = {0, 0, bda.columns - 1, bda.last_row},
                            .rows = 1,
                            .attribute = current_mode()->model == MODEL_TEXT ? PLAIN_ATTRIBUTE : 0,
                            .page = page};

    screen_scroll(&scroll);
    if (page == bda.active_page)
        transcript_scroll(&scroll);
}

/* Returns the place for the next character. */
static struct place type(struct place place, uint16_t cell)
{
    uint8_t character = cell;
    bool is_control = true;

    if (character == '\r') {
        place.column = 0;
    } else if (character == '\n') {
        place.row++;
    } else if (character == '\b') {
        place.column -= place.column > 0;
    } else if (character == '\a') {
        if (handoff.beeps && overlays_are_in_reach())
            beep();
    } else {
        is_control = false;
        screen_write(place, cell);
        transcript_write(place, character, true);
        if (++place.column >= bda.columns) {
            place.column = 0;
            place.row++;
        }
    }
    if (place.row > bda.last_row) {
        place.row = bda.last_row;
        scroll_page(place.page);
    }
    if (is_control)
        transcript_control(character, place);
    return place;
}

void write_repeated(const struct regs *regs, bool keep_attribute)
{
    /* In mode 13h BH is no page. */
    struct place place = cursor_of(bda.video_mode == MODE_256_COLOURS ? 0 : regs->bh);

    place.keep_attribute = keep_attribute;
    for (unsigned count = regs->cx; count && place.row <= bda.last_row; count--) {
        screen_write(place, CELL(regs->al, regs->bl));
        transcript_write(place, regs->al, false);
        if (++place.column >= bda.columns) {
            place.column = 0;
            place.row++;
        }
    }
}

void write_teletype(uint8_t character, uint8_t colour)
{
    struct place place = cursor_of(bda.active_page);

    place.keep_attribute = true;
    cursor_move(type(place, CELL(character, colour)));
}

void write_string(const struct regs *regs)
{
    struct place place = {regs->dl, regs->dh, regs->bh % BDA_VIDEO_PAGES, false};
    uint16_t next = regs->bp;

    for (unsigned count = regs->cx; count; count--) {
        uint8_t character = far_read8(regs->es, next++), attribute = regs->bl;

        if (regs->al & STRING_HAS_ATTRIBUTES)
            attribute = far_read8(regs->es, next++);
        place = type(place, CELL(character, attribute));
    }
    if (regs->al & STRING_MOVES_CURSOR)
        cursor_move(place);
}

void video_teletype(uint8_t character)
{
    transcript_check_cursor();
    write_teletype(character, PLAIN_ATTRIBUTE);
}
