#include "loader/formats/multiboot_video.h"

#include <contract/vbe.h>
#include <hw/bda.h>
#include <hw/memory_map.h>

#define USUAL_DEPTH    32
#define TEXT_COLUMNS   80
#define TEXT_ROWS      25
#define TEXT_CELL_BITS 16

static struct multiboot_colour colour(struct colour_field field)
{
    return (struct multiboot_colour){field.position, field.size};
}

/* A kernel asks for 0 where it does not mind, and then gets what the firmware had. */
static uint32_t miss(uint32_t offered, uint32_t wanted, uint32_t usual)
{
    wanted = wanted ? lesser(wanted, UINT16_MAX) : usual;
    return offered > wanted ? offered - wanted : wanted - offered;
}

/* The depth counts most: code that draws has it built in. Returns 0 if there is no mode at all. */
static uint16_t nearest_mode(const struct display *display, const struct multiboot_header *header)
{
    const struct linear_mode *usual = &display->linear_mode;
    uint64_t least = UINT64_MAX;
    uint16_t nearest = 0;
    struct linear_mode mode;

    for (unsigned number = VBE_FIRST_MODE; number <= VBE_MODE_NUMBER; number++) {
        if (!vbe_find_mode(display, number, &mode) || !mode.address)
            continue;

        uint64_t distance = (uint64_t)miss(mode.bits_per_pixel, header->depth, USUAL_DEPTH) << 32 |
                            (miss(mode.width, header->width, usual->width) +
                             miss(mode.height, header->height, usual->height));
        if (distance < least) {
            least = distance;
            nearest = number;
        }
    }
    return nearest;
}

void multiboot_choose_video(struct load *load, const struct multiboot_header *header,
                            struct multiboot_info *info)
{
    struct linear_mode mode = {.address = TEXT_WINDOW,
                               .width = TEXT_COLUMNS,
                               .height = TEXT_ROWS,
                               .pitch = TEXT_COLUMNS * TEXT_CELL_BITS / 8,
                               .bits_per_pixel = TEXT_CELL_BITS};
    bool wants_graphics =
        header->flags & MULTIBOOT_WANTS_VIDEO && header->mode_type == MULTIBOOT_MODE_GRAPHICS;
    uint16_t number = wants_graphics ? nearest_mode(load->display, header) : 0;

    info->framebuffer_type = MULTIBOOT_FRAMEBUFFER_TEXT;
    if (number) {
        vbe_find_mode(load->display, number, &mode);
        load->launch->start.vbe_mode = number | VBE_WANT_LINEAR;
        info->framebuffer_type =
            mode.red.size ? MULTIBOOT_FRAMEBUFFER_RGB : MULTIBOOT_FRAMEBUFFER_INDEXED;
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

_Static_assert(offsetof(struct multiboot_vbe, mode_info) == START_VBE_MODE_OFFSET, "for the BIOS");

void multiboot_add_vbe(struct load *load, struct multiboot_info *info, struct multiboot_vbe *vbe,
                       uint32_t address)
{
    struct start *start = &load->launch->start;

    if (!load->display->video_memory)
        return;
    start->vbe_records = address;
    info->flags |= MULTIBOOT_INFO_VBE;
    info->vbe_control_info = address;
    info->vbe_mode_info = address + offsetof(struct multiboot_vbe, mode_info);
    info->vbe_mode = start->vbe_mode ? start->vbe_mode : MODE_TEXT;
    vbe->mode_info.width = info->framebuffer_width;
    vbe->mode_info.height = info->framebuffer_height;
}
