#include "formats/multiboot_video.h"

#include <hw/memory_map.h>

#define TEXT_COLUMNS   80
#define TEXT_ROWS      25
#define TEXT_CELL_BITS 16

static struct multiboot_colour colour(struct colour_field field)
{
    return (struct multiboot_colour){field.position, field.size};
}

void multiboot_choose_video(struct load *load, const struct multiboot_header *header,
                            struct multiboot_info *info)
{
    struct linear_mode mode = {.address = TEXT_WINDOW,
                               .width = TEXT_COLUMNS,
                               .height = TEXT_ROWS,
                               .pitch = TEXT_COLUMNS * TEXT_CELL_BITS / 8,
                               .bits_per_pixel = TEXT_CELL_BITS};

    info->framebuffer_type = MULTIBOOT_FRAMEBUFFER_TEXT;
    if (header->flags & MULTIBOOT_WANTS_VIDEO && header->mode_type == MULTIBOOT_MODE_GRAPHICS &&
        load->display->linear_mode.address) {
        mode = load->display->linear_mode;
        load->launch->start.vbe_mode = VBE_FIRMWARE_MODE;
        info->framebuffer_type = MULTIBOOT_FRAMEBUFFER_RGB;
    }
    info->flags |= MULTIBOOT_INFO_FRAMEBUFFER;
    info->framebuffer_addr = mode.address;
    info->framebuffer_pitch = mode.pitch;
    info->framebuffer_width = mode.width;
    info->framebuffer_height = mode.height;
    info->framebuffer_bpp = mode.bits_per_pixel;
    info->red = colour(mode.red);
    info->green = colour(mode.green);
    info->blue = colour(mode.blue);
}
