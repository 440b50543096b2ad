/* int 10h AH=00h */
#include "frame/far.h"
#include "report/report.h"
#include "video/adapter.h"
#include "video/cursor.h"
#include "video/font.h"
#include "video/modes.h"
#include "video/palette.h"
#include "video/transcript.h"
#include "video/vbe.h"
#include "video/vga_mode.h"
#include "video/video.h"

#define CGA_MEMORY           0x4000
#define GRAPHICS_PAGE_STEP   0x2000
#define CGA_PALETTE_DEFAULT  0x30
#define CGA_PALETTE_WHITE    0x3f
#define COLOUR_SWITCHES      0xf9
#define VGA_ACTIVE_400_LINES 0x51
#define COLOUR_VGA_DISPLAY   0x08

/* What AL holds afterwards. */
#define DONE_CGA_2   0x3f
#define DONE_CGA     0x30
#define DONE_EGA_VGA 0x20

/* What a CGA's mode register would hold. */
static const uint8_t cga_mode_control[] = {0x2c, 0x28, 0x2d, 0x29, 0x2a, 0x2e, 0x1e, 0x29};

static uint16_t page_size(const struct mode *mode)
{
    unsigned step = mode->model == MODEL_TEXT ? TEXT_PAGE_STEP : GRAPHICS_PAGE_STEP;
    unsigned size = mode->model == MODEL_TEXT
                        ? mode->columns * (mode->lines / mode->glyph_height) * sizeof(uint16_t)
                        : mode->columns * mode->lines;

    return mode->model == MODEL_CGA ? CGA_MEMORY : (size + step - 1) / step * step;
}

static void describe_in_bda(uint8_t number)
{
    const struct mode *mode = mode_of(number);

    bda.video_mode = number;
    bda.columns = mode->columns;
    bda.last_row = mode->lines / mode->glyph_height - 1;
    bda.character_height = mode->glyph_height;
    bda.page_size = page_size(mode);
    bda.crtc_port = number == MODE_MONO_TEXT ? VGA_MONO_CRTC : VGA_COLOUR_CRTC;
    if (number < sizeof(cga_mode_control)) {
        bda.cga_mode_control = cga_mode_control[number];
        bda.cga_palette = number == MODE_CGA_2 ? CGA_PALETTE_WHITE : CGA_PALETTE_DEFAULT;
    }
}

static void clear(const struct mode *mode)
{
    if (mode->model == MODEL_TEXT)
        fill_linear(text_memory(), CELL(' ', PLAIN_ATTRIBUTE), TEXT_WINDOW_SIZE);
    else if (mode->model == MODEL_CGA)
        fill_linear(text_memory(), 0, TEXT_WINDOW_SIZE);
    else
        fill_linear(handoff.display.pixel_address, 0, GRAPHICS_WINDOW_SIZE);
}

static void set_mode(uint8_t request)
{
    uint8_t number = request & ~VIDEO_NOT_CLEARED;
    const struct mode *mode = mode_of(number);

    if (mode->model == MODEL_NONE)
        return;
    if (mode->model == MODEL_PLANAR && !has_vga()) {
        report_limit(LIMIT_PLANAR_MODES);
        return;
    }

    vbe_current_mode = 0;
    describe_in_bda(number);
    bda.video_control = (bda.video_control & ~VIDEO_NOT_CLEARED) | (request & VIDEO_NOT_CLEARED);
    if (has_vga())
        vga_program_mode();
    if (!(request & VIDEO_NOT_CLEARED))
        clear(mode);
    font_set_default();
    palette_set_defaults();

    transcript_scroll(&(struct scroll){.window.bottom = INT8_MAX, .rows = INT8_MAX});
    for (unsigned page = 0; page < BDA_VIDEO_PAGES; page++)
        cursor_move((struct place){.page = page});
    show_page(0);
    if (mode->model == MODEL_TEXT)
        cursor_set_shape(UNDERLINE_FIRST_LINE, UNDERLINE_LAST_LINE);
    if (!has_vga()) {
        picture_write(IN_PICTURE(mode_changes), picture_read(IN_PICTURE(mode_changes)) + 1);
        picture_write(IN_PICTURE(owner), OWNER_PAINTER);
    }
}

void mode_service(struct regs *regs)
{
    uint8_t number = regs->al & ~VIDEO_NOT_CLEARED;

    set_mode(regs->al);
    if (number > MODE_MONO_TEXT)
        regs->al = DONE_EGA_VGA;
    else
        regs->al = number == MODE_CGA_2 ? DONE_CGA_2 : DONE_CGA;
}

void set_mode_under_vbe(void)
{
    set_mode(MODE_256_COLOURS | VIDEO_NOT_CLEARED);
}

void video_init(void)
{
    bda.equipment |= EQUIPMENT_COLOUR_80;
    bda.video_control = VIDEO_256_KIB;
    bda.video_switches = COLOUR_SWITCHES;
    bda.vga_flags = VGA_ACTIVE_400_LINES;
    bda.display_combination = COLOUR_VGA_DISPLAY;
    set_mode(MODE_TEXT);
}
