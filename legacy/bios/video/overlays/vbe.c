/* int 10h AH=4Fh */
#include "video/vbe.h"

#include <contract/vbe.h>
#include <hw/bochs_display.h>

#include "video/adapter.h"
#include "video/modes.h"
#include "video/refresh.h"

enum function {
    DESCRIBE_ADAPTER = 0x00,
    DESCRIBE_MODE = 0x01,
    SET_MODE = 0x02,
    GET_MODE = 0x03,
    MOVE_WINDOW = 0x05,
    LINE_LENGTH = 0x06,
    DISPLAY_START = 0x07,
    DAC_WIDTH = 0x08,
    PALETTE = 0x09,
    DESCRIBE_PANEL = 0x11,
};

#define VBE_OK     0x004f
#define VBE_FAILED 0x014f

#define LONGEST_LINE    4096 /* pixels */
#define LINE_STEP       8    /* likewise */
#define NARROW_DAC_BITS 6
#define WIDE_DAC_BITS   8

uint16_t vbe_current_mode;
static struct linear_mode mode;

static void program_adapter(uint16_t number)
{
    set_mode_under_vbe();
    dispi_write(DISPI_DEPTH, mode.bits_per_pixel);
    dispi_write(DISPI_WIDTH, mode.width);
    dispi_write(DISPI_HEIGHT, mode.height);
    dispi_write(DISPI_ENABLE, DISPI_ENABLED | (number & VBE_WANT_LINEAR ? DISPI_LINEAR : 0) |
                                  (number & VBE_WANT_NO_CLEAR ? DISPI_NO_CLEAR : 0));
}

bool vbe_set_mode(uint16_t number)
{
    if ((number & VBE_MODE_NUMBER) < VBE_FIRST_MODE) {
        struct regs regs = {0};

        regs.al = number | (number & VBE_WANT_NO_CLEAR ? VIDEO_NOT_CLEARED : 0);
        mode_service(&regs);
        return bda.video_mode == (uint8_t)number;
    }

    struct linear_mode wanted;
    if (!vbe_has_mode(number, &wanted) || (number & VBE_WANT_LINEAR && !wanted.address))
        return false;
    mode = wanted;
    if (handoff.display.bochs_adapter) {
        program_adapter(number);
    } else {
        picture_write(IN_PICTURE(owner),
                      number & VBE_WANT_NO_CLEAR ? OWNER_PAYLOAD : OWNER_PAYLOAD_AFTER_CLEAR);
        refresh_now();
    }
    vbe_current_mode = number;
    bda.video_mode = MODE_VBE;
    return true;
}

static bool move_window(struct regs *regs)
{
    if (regs->bl || regs->bh > ACTION_GET)
        return false;
    if (regs->bh == ACTION_SET)
        dispi_write(DISPI_BANK, regs->dx);

    uint16_t bank = dispi_read(DISPI_BANK);
    bool moved = regs->bh == ACTION_GET || bank == regs->dx;
    regs->dx = bank;
    return moved;
}

static bool line_length(struct regs *regs)
{
    unsigned size = vbe_pixel_size(&mode), pixels = mode.pitch / size;
    unsigned longest = handoff.display.video_memory / mode.height / size;

    if (longest > LONGEST_LINE || !handoff.display.bochs_adapter)
        longest = handoff.display.bochs_adapter ? LONGEST_LINE : pixels;
    if (regs->bl == ACTION_GET_LONGEST) {
        pixels = longest;
    } else if (regs->bl != ACTION_GET) {
        unsigned wanted = regs->bl == ACTION_SET_IN_BYTES ? (regs->cx + size - 1) / size : regs->cx;

        if (wanted > longest || regs->bl > ACTION_GET_LONGEST)
            return false;
        if (handoff.display.bochs_adapter) {
            dispi_write(DISPI_VIRTUAL_WIDTH, (wanted + LINE_STEP - 1) & -LINE_STEP);
            pixels = dispi_read(DISPI_VIRTUAL_WIDTH);
            mode.pitch = pixels * size;
        }
    }

    uint32_t lines = handoff.display.video_memory / (pixels * size);
    regs->bx = pixels * size;
    regs->cx = pixels;
    regs->dx = lines < UINT16_MAX ? lines : UINT16_MAX;
    return true;
}

static bool display_start(struct regs *regs)
{
    bool can_move = handoff.display.bochs_adapter;

    if (regs->bl == ACTION_GET) {
        regs->bh = 0;
        regs->cx = can_move ? dispi_read(DISPI_X_OFFSET) : 0;
        regs->dx = can_move ? dispi_read(DISPI_Y_OFFSET) : 0;
        return true;
    }
    if ((regs->bl & ~ACTION_DURING_RETRACE) != ACTION_SET ||
        (regs->dx + mode.height) * mode.pitch > handoff.display.video_memory)
        return false;
    if (can_move) {
        dispi_write(DISPI_X_OFFSET, regs->cx);
        dispi_write(DISPI_Y_OFFSET, regs->dx);
    }
    return can_move || !(regs->cx | regs->dx);
}

static bool dac_width(struct regs *regs)
{
    uint16_t flags = dispi_read(DISPI_ENABLE);

    if (regs->bl == ACTION_SET) {
        flags = (flags & ~DISPI_8_BIT_DAC) | (regs->bh >= WIDE_DAC_BITS ? DISPI_8_BIT_DAC : 0);
        dispi_write(DISPI_ENABLE, flags | DISPI_NO_CLEAR);
    }
    regs->bh = flags & DISPI_8_BIT_DAC ? WIDE_DAC_BITS : NARROW_DAC_BITS;
    return regs->bl <= ACTION_GET;
}

bool vbe_service(struct regs *regs)
{
    bool has_registers = vbe_current_mode && handoff.display.bochs_adapter, worked = true;

    if (!handoff.display.video_memory)
        return false;
    switch (regs->al) {
    case DESCRIBE_ADAPTER:
        vbe_describe_adapter(regs);
        break;
    case DESCRIBE_MODE:
        worked = vbe_describe_mode(regs);
        break;
    case DESCRIBE_PANEL:
        worked = vbe_describe_panel(regs);
        break;
    case SET_MODE:
        worked = vbe_set_mode(regs->bx);
        break;
    case GET_MODE:
        regs->bx = vbe_current_mode ? vbe_current_mode : bda.video_mode;
        break;
    case MOVE_WINDOW:
        worked = has_registers && move_window(regs);
        break;
    case LINE_LENGTH:
        worked = vbe_current_mode && line_length(regs);
        break;
    case DISPLAY_START:
        worked = vbe_current_mode && display_start(regs);
        break;
    case DAC_WIDTH:
        worked = has_registers && dac_width(regs);
        break;
    case PALETTE:
        worked = vbe_palette(regs);
        break;
    default:
        return false;
    }
    regs->ax = worked ? VBE_OK : VBE_FAILED;
    return true;
}
