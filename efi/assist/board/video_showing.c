#include "assist/board/video_showing.h"

#include "assist/board/alarms.h"
#include "assist/board/interrupts.h"
#include "assist/board/video.h"
#include "embedded.h"
#include "resident/screen.h"
#include "text/bytes.h"

#define FRAME_TIME (1000 * NANOSECONDS_PER_MILLISECOND / 60)
/* The guest then runs for this many times as long as the painter has. */
#define REST_AFTER_PAINTING 3
#define REST_AFTER_LOOKING  64
/* So that a still picture starts to move soon, however long it takes to look at. */
#define LONGEST_IDLE_REST (100 * NANOSECONDS_PER_MILLISECOND)

#define COLUMNS      80
#define USUAL_ROWS   25
#define MOST_ROWS    60
#define GLYPH_HEIGHT 16
#define GREY         7
#define GREY_LEVEL   0xaa

static struct alarm next_frame;
static bool has_changed;
static uint8_t *memory;
static uint32_t message_rows;

static void refresh(void)
{
    has_changed = screen_refresh(REFRESH_TICK);
}

static void show_frame(void)
{
    uint64_t start = board_time();

    /* The firmware, which copies to such a display, needs the interrupts its own way. */
    if (screen.blt_only)
        refresh();
    else
        host_works_long(refresh);

    uint64_t end = board_time(), taken = end - start, rest = taken * REST_AFTER_PAINTING;
    if (!has_changed && rest < LONGEST_IDLE_REST)
        rest = lesser(taken * REST_AFTER_LOOKING, LONGEST_IDLE_REST);
    alarm_set(&next_frame, taken + rest < FRAME_TIME ? start + FRAME_TIME : end + rest);
}

void showing_take_memory(uint8_t *planes)
{
    memory = planes;
}

void showing_start(void)
{
    next_frame.ring = show_frame;
    if (screen.painter)
        alarm_set(&next_frame, board_time() + FRAME_TIME);
}

void video_show_now(void)
{
    if (memory)
        screen_refresh(REFRESH_NOW);
}

static uint8_t *message_font(void)
{
    return memory + VGA_FONT_PLANE * VGA_PLANE_SIZE;
}

static bool describe_message(struct frame *frame)
{
    *frame = (struct frame){
        .geometry = text_geometry(COLUMNS, message_rows, GLYPH_HEIGHT),
        .memory = memory,
        .size = VGA_PLANE_SIZE,
        .pitch = COLUMNS * sizeof(uint16_t),
        .colours[GREY] = {GREY_LEVEL, GREY_LEVEL, GREY_LEVEL},
        .fonts = {message_font(), message_font()},
        .font_version = NOWHERE,
        .cursor_address = NOWHERE,
    };
    return true;
}

bool video_show_text(const char *text)
{
    uint16_t *cells = (uint16_t *)memory;
    unsigned at = 0;

    if (!memory)
        return false;

    /* The copy that the BIOS has is within the guest's reach. */
    const struct rom_fonts *fonts = unpack(memory + VGA_PLANE_SIZE, &rom_fonts);
    for (unsigned i = 0; i < FONT_GLYPHS; i++)
        memcpy(message_font() + i * FONT_GLYPH_STRIDE, fonts->height16[i], GLYPH_HEIGHT);

    memset(cells, 0, COLUMNS * MOST_ROWS * sizeof(*cells));
    for (; *text && at < COLUMNS * MOST_ROWS; text++) {
        if (*text == '\n')
            at += COLUMNS - at % COLUMNS;
        else
            cells[at++] = GREY << BYTE_BITS | (uint8_t)*text;
    }
    message_rows = at > COLUMNS * USUAL_ROWS ? (at + COLUMNS - 1) / COLUMNS : USUAL_ROWS;
    screen.describe = describe_message;
    video_show_now();
    return true;
}
