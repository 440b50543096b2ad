/* int 10h AH=12h, 1Ah and 1Bh */
#include "video/queries.h"

#include "frame/far.h"
#include "video/adapter.h"
#include "video/modes.h"
#include "video/palette.h"

enum function {
    ALTERNATE_SELECT = 0x12,
    DISPLAY_COMBINATION = 0x1a,
    GET_STATE = 0x1b,
};

/* In BL. */
enum selection {
    GET_EGA_INFO = 0x10,
    SET_TEXT_LINES = 0x30,
    LOAD_PALETTE = 0x31,
    ENABLE_MEMORY = 0x32,
    SUM_TO_GREY = 0x33,
    STRETCH_CURSOR = 0x34,
    ENABLE_PICTURE = 0x36,
};

#define MEMORY_256_KIB 3
#define SWITCH_BITS    4

#define FLAG_400_LINES 0x10
#define FLAG_200_LINES 0x80

enum lines_code {
    LINES_200,
    LINES_350,
    LINES_400,
    LINES_480
};

#define STATE_ALL_MODES      0x01
#define STATE_STRETCH_CURSOR 0x10
#define STATE_BLINK          0x20

/* Programs keep a pointer to this, so it must not be a constant of the overlay. */
static struct __attribute__((packed)) {
    uint32_t modes; /* a bit for each */
    uint8_t reserved[3];
    uint8_t text_lines; /* a bit for each lines_code */
    uint8_t font_blocks, fonts_at_once;
    uint16_t functions;
    uint8_t more[4];
} abilities = {
    .text_lines = 1 << LINES_400, .font_blocks = 8, .fonts_at_once = 2, .functions = 0x0cff};

struct __attribute__((packed)) state {
    struct far_pointer abilities;
    uint8_t from_bda[offsetof(struct bda, resume) - offsetof(struct bda, video_mode)];
    uint8_t rows;
    uint16_t character_height;
    uint8_t display, other_display;
    uint16_t colours;
    uint8_t pages, lines_code, font_blocks[2], flags, reserved[3], memory, more[14];
};

_Static_assert(sizeof(struct state) == 64, "int 10h AH=1Bh");

static uint8_t with_bit(uint8_t flags, uint8_t bit, bool on)
{
    return (flags & ~bit) | (on ? bit : 0);
}

static bool alternate_select(struct regs *regs)
{
    bool turns_off = regs->al & 1;

    switch (regs->bl) {
    case GET_EGA_INFO:
        regs->bh = bda.crtc_port == VGA_MONO_CRTC;
        regs->bl = MEMORY_256_KIB;
        regs->cx = bda.video_switches % (1 << SWITCH_BITS);
        return true;
    case SET_TEXT_LINES:
        /* Only noted: a text mode always has 400 lines. */
        bda.vga_flags = with_bit(with_bit(bda.vga_flags, FLAG_400_LINES, regs->al == LINES_400),
                                 FLAG_200_LINES, regs->al == LINES_200);
        break;
    case LOAD_PALETTE:
        bda.vga_flags = with_bit(bda.vga_flags, VGA_KEEP_PALETTE, turns_off);
        break;
    case ENABLE_MEMORY:
        if (has_vga())
            outb(VGA_MISC_WRITE, with_bit(inb(VGA_MISC_READ), MISC_MEMORY_ON, !turns_off));
        break;
    case SUM_TO_GREY:
        bda.vga_flags = with_bit(bda.vga_flags, VGA_SUM_TO_GREY, !turns_off);
        break;
    case STRETCH_CURSOR:
        bda.video_control = with_bit(bda.video_control, VIDEO_REAL_CURSOR, turns_off);
        break;
    case ENABLE_PICTURE:
        if (has_vga())
            vga_write(VGA_SEQUENCER, SEQ_CLOCKING,
                      with_bit(vga_read(VGA_SEQUENCER, SEQ_CLOCKING), SEQ_SCREEN_OFF, turns_off));
        break;
    default:
        return false;
    }
    regs->al = ALTERNATE_SELECT;
    return true;
}

static enum lines_code lines_code(const struct mode *mode)
{
    static const uint16_t lines[] = {200, 350, 400};
    enum lines_code code = LINES_200;

    while (code < LINES_480 && lines[code] != mode->lines)
        code++;
    return code;
}

static unsigned page_count(const struct mode *mode)
{
    if (mode->model == MODEL_CGA || mode->model == MODEL_PACKED || !bda.page_size)
        return 1;

    unsigned pages =
        (mode->model == MODEL_TEXT ? TEXT_WINDOW_SIZE : GRAPHICS_WINDOW_SIZE) / bda.page_size;
    return pages < BDA_VIDEO_PAGES ? pages : BDA_VIDEO_PAGES;
}

static void get_state(const struct regs *regs)
{
    const struct mode *mode = current_mode();
    struct state state = {
        .abilities = far_pointer_to(&abilities),
        .rows = bda.last_row + 1,
        .character_height = bda.character_height,
        .display = bda.display_combination,
        .colours = bda.video_mode == MODE_MONO_TEXT ? 0 : 1 << mode->depth,
        .pages = page_count(mode),
        .lines_code = lines_code(mode),
        .flags = STATE_ALL_MODES | (bda.vga_flags & (VGA_SUM_TO_GREY | VGA_KEEP_PALETTE)) |
                 (bda.video_control & VIDEO_REAL_CURSOR ? 0 : STATE_STRETCH_CURSOR) |
                 (attribute_read(ATTR_MODE) & ATTR_BLINK ? STATE_BLINK : 0),
        .memory = MEMORY_256_KIB,
    };

    for (unsigned number = 0; number <= MODE_256_COLOURS; number++) {
        enum memory_model model = mode_of(number)->model;

        if (model != MODEL_NONE && (model != MODEL_PLANAR || has_vga()))
            abilities.modes |= 1 << number;
    }
    far_read(state.from_bda, BDA_SEGMENT, offsetof(struct bda, video_mode), sizeof(state.from_bda));
    far_write(regs->es, regs->di, &state, sizeof(state));
}

bool query_service(struct regs *regs)
{
    switch (regs->ah) {
    case ALTERNATE_SELECT:
        return alternate_select(regs);
    case DISPLAY_COMBINATION:
        if (regs->al)
            bda.display_combination = regs->bl;
        else
            regs->bx = bda.display_combination;
        break;
    case GET_STATE:
        get_state(regs);
        break;
    default:
        return false;
    }
    /* How a program knows that the function exists. */
    regs->al = regs->ah;
    return true;
}
