/* int 10h AX=4F00h, 4F01h and 4F11h. The structures are those of the VESA BIOS Extension 2.0. */
#include <contract/vbe.h>
#include <hw/bochs_display.h>

#include "frame/far.h"
#include "frame/service.h"
#include "video/modes.h"
#include "video/vbe.h"

#define VBE_VERSION    0x0200
#define SIGNATURE_VESA 0x41534556
#define SIGNATURE_VBE2 0x32454256
#define INFO_SIZE      256
#define VBE2_INFO_SIZE 512
#define END_OF_MODES   0xffff
#define CAN_WIDEN_DAC  0x01
#define NOT_VGA        0x02

#define MODE_WORKS     0x001b /* it is supported, described in full, in colour, and graphics */
#define MODE_NOT_VGA   0x0020
#define MODE_NO_WINDOW 0x0040
#define MODE_LINEAR    0x0080
#define WINDOW_WORKS   0x07 /* it moves, and can be read and written */
#define MEMORY_PACKED  4
#define MEMORY_DIRECT  6
#define GLYPH_HEIGHT   16

struct __attribute__((packed)) adapter_info {
    uint32_t signature;
    uint16_t version;
    struct far_pointer name;
    uint32_t abilities;
    struct far_pointer modes;
    uint16_t memory_banks;
    uint16_t revision;
    struct far_pointer vendor, product, product_revision;
    /* The mode list follows, where the specification keeps room for it. */
};

struct __attribute__((packed)) mode_info {
    uint16_t attributes;
    uint8_t window_attributes[2];
    uint16_t window_step_kib, window_kib, window_segments[2];
    struct far_pointer move_window;
    uint16_t pitch, width, height;
    uint8_t glyph_width, glyph_height, planes, bits_per_pixel, banks, memory_model, bank_kib;
    uint8_t more_pages, always_one;
    struct colour_field red, green, blue, reserved;
    uint8_t direct_colour;
    uint32_t address;
};

/* Of VBE's flat panel supplement. */
#define GET_PANEL_INFO 0x01

struct panel_info {
    uint16_t width, height, type;
    uint8_t red_bits, green_bits, blue_bits, more[23];
};

static char name[] = "Downshift";

extern const char vbe_move_window[];

bool vbe_has_mode(uint16_t number, struct linear_mode *mode)
{
    return vbe_find_mode(&handoff.display, number, mode);
}

static void clear(const struct regs *regs, unsigned size)
{
    far_fill((struct far_pointer){regs->di, regs->es}, 0, size / sizeof(uint16_t));
}

void vbe_describe_adapter(const struct regs *regs)
{
    uint16_t next = regs->di + sizeof(struct adapter_info);
    struct linear_mode mode;
    uint32_t signature;
    struct adapter_info info = {
        .signature = SIGNATURE_VESA,
        .version = VBE_VERSION,
        .abilities = handoff.display.bochs_adapter ? CAN_WIDEN_DAC : NOT_VGA,
        .modes = {next, regs->es},
        .memory_banks = (handoff.display.video_memory + DISPI_BANK_SIZE - 1) / DISPI_BANK_SIZE,
    };

    info.name = info.vendor = info.product = info.product_revision = far_pointer_to(name);
    far_read(&signature, regs->es, regs->di, sizeof(signature));
    clear(regs, signature == SIGNATURE_VBE2 ? VBE2_INFO_SIZE : INFO_SIZE);
    far_write(regs->es, regs->di, &info, sizeof(info));
    for (unsigned number = VBE_FIRST_MODE; number <= VBE_MODE_NUMBER; number++) {
        if (vbe_has_mode(number, &mode)) {
            far_write16(regs->es, next, number);
            next += sizeof(uint16_t);
        }
    }
    far_write16(regs->es, next, END_OF_MODES);
}

bool vbe_describe_mode(const struct regs *regs)
{
    struct linear_mode mode;

    if (!vbe_has_mode(regs->cx, &mode))
        return false;

    struct mode_info info = {
        .attributes = MODE_WORKS | MODE_NOT_VGA | MODE_NO_WINDOW | MODE_LINEAR,
        .pitch = mode.pitch,
        .width = mode.width,
        .height = mode.height,
        .glyph_width = GLYPH_WIDTH,
        .glyph_height = GLYPH_HEIGHT,
        .planes = 1,
        .bits_per_pixel = mode.bits_per_pixel,
        .banks = 1,
        .memory_model = mode.red.size ? MEMORY_DIRECT : MEMORY_PACKED,
        .always_one = 1,
        .red = mode.red,
        .green = mode.green,
        .blue = mode.blue,
        .reserved = mode.reserved,
        .address = mode.address,
    };
    if (handoff.display.bochs_adapter) {
        uint32_t more_pages = handoff.display.video_memory / (mode.pitch * mode.height) - 1;

        info.attributes = MODE_WORKS | MODE_NOT_VGA | (mode.address ? MODE_LINEAR : 0);
        info.window_attributes[0] = WINDOW_WORKS;
        info.window_step_kib = info.window_kib = DISPI_BANK_SIZE / KIB;
        info.window_segments[0] = GRAPHICS_WINDOW >> PARAGRAPH_SHIFT;
        info.move_window = far_pointer_to(vbe_move_window);
        info.more_pages = more_pages < UINT8_MAX ? more_pages : UINT8_MAX;
    }
    clear(regs, INFO_SIZE);
    far_write(regs->es, regs->di, &info, sizeof(info));
    return true;
}

/* A program that cannot learn the display's size, as GRUB, takes no mode above 640x480. */
bool vbe_describe_panel(const struct regs *regs)
{
    const struct linear_mode *mode = &handoff.display.linear_mode;
    struct panel_info info = {mode->width,      mode->height,    0,  mode->red.size,
                              mode->green.size, mode->blue.size, {0}};

    if (regs->bl != GET_PANEL_INFO || handoff.display.bochs_adapter == BOCHS_ANY_SIZE)
        return false;
    far_write(regs->es, regs->di, &info, sizeof(info));
    return true;
}
