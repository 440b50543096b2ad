/* int 10h. What programs call for every character is here; the rest is in overlays. */
#include "frame/service.h"
#include "report/report.h"
#include "video/cursor.h"
#include "video/font.h"
#include "video/modes.h"
#include "video/palette.h"
#include "video/queries.h"
#include "video/refresh.h"
#include "video/teletype.h"
#include "video/transcript.h"
#include "video/vbe.h"
#include "video/video.h"

enum function {
    SET_MODE = 0x00,
    SET_CURSOR_SHAPE = 0x01,
    SET_CURSOR = 0x02,
    GET_CURSOR = 0x03,
    READ_LIGHT_PEN = 0x04,
    SHOW_PAGE = 0x05,
    SCROLL_UP = 0x06,
    SCROLL_DOWN = 0x07,
    READ_CELL = 0x08,
    WRITE_CELL = 0x09,
    WRITE_CHARACTER = 0x0a,
    CGA_PALETTE = 0x0b,
    WRITE_PIXEL = 0x0c,
    READ_PIXEL = 0x0d,
    TELETYPE = 0x0e,
    GET_MODE = 0x0f,
    PALETTE = 0x10,
    FONT = 0x11,
    WRITE_STRING = 0x13,
    VBE = 0x4f,
};

static void scroll(const struct regs *regs)
{
    struct scroll scroll = {{regs->cl, regs->ch, regs->dl, regs->dh}, 0, regs->bh, bda.active_page};
    struct window *window = &scroll.window;

    if (window->right >= bda.columns)
        window->right = bda.columns - 1;
    if (window->bottom > bda.last_row)
        window->bottom = bda.last_row;
    if (window->left > window->right || window->top > window->bottom)
        return;

    unsigned height = window->bottom - window->top + 1;
    scroll.rows = regs->al && regs->al < height ? regs->al : height;
    if (regs->ah == SCROLL_DOWN)
        scroll.rows = -scroll.rows;
    screen_scroll(&scroll);
    transcript_scroll(&scroll);
}

static bool answer(struct regs *regs)
{
    struct place cursor = cursor_of(regs->bh);

    switch (regs->ah) {
    case GET_CURSOR:
        regs->ch = bda.cursor_first_line;
        regs->cl = bda.cursor_last_line;
        regs->dh = cursor.row;
        regs->dl = cursor.column;
        return true;
    case READ_LIGHT_PEN:
        regs->ah = 0;
        return true;
    case READ_CELL:
        regs->ax = screen_read(cursor);
        return true;
    case READ_PIXEL:
        graphics_pixel_service(regs);
        return true;
    case GET_MODE:
        regs->al = bda.video_mode | (bda.video_control & VIDEO_NOT_CLEARED);
        regs->ah = bda.columns;
        regs->bh = bda.active_page;
        return true;
    default:
        return false;
    }
}

static bool change_screen(struct regs *regs)
{
    switch (regs->ah) {
    case SET_MODE:
        mode_service(regs);
        break;
    case SET_CURSOR_SHAPE:
        cursor_set_shape(regs->ch, regs->cl);
        break;
    case SET_CURSOR:
        cursor_move((struct place){regs->dl, regs->dh, regs->bh, false});
        break;
    case SHOW_PAGE:
        show_page(regs->al);
        break;
    case SCROLL_UP:
    case SCROLL_DOWN:
        scroll(regs);
        break;
    case WRITE_CELL:
    case WRITE_CHARACTER:
        write_repeated(regs, regs->ah == WRITE_CHARACTER);
        break;
    case WRITE_PIXEL:
        graphics_pixel_service(regs);
        break;
    case TELETYPE:
        write_teletype(regs->al, regs->bl);
        break;
    case WRITE_STRING:
        write_string(regs);
        break;
    case CGA_PALETTE:
        return cga_palette_service(regs);
    case PALETTE:
        return palette_service(regs);
    case FONT:
        return font_service(regs);
    case VBE:
        return vbe_service(regs);
    default:
        return query_service(regs);
    }
    return true;
}

void video_service(struct regs *regs)
{
    transcript_check_cursor();
    if (regs->ah != TELETYPE && answer(regs))
        return;
    if (change_screen(regs))
        refresh_after_output();
    else
        name_unsupported(regs, VIDEO_VECTOR); /* int 10h never changes the flags */
}
