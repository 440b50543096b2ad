/* The setup code does not run. Its place gets the page that it would have filled in. */
#include "handoff/kernels/linux.h"

#include <contract/trampoline.h>

#include "handoff/kernels/linux_header.h"
#include "text/bytes.h"

#define VIDEO_TYPE_EFI              0x70
#define VIDEO_CAPABILITY_64BIT_BASE 0x02
#define E820_MAX_ENTRIES_ZEROPAGE   128

/* Documentation/arch/x86/zero-page.rst and linux/screen_info.h, with their names. */
struct __attribute__((packed)) boot_params {
    uint8_t unused_000[0x0f];
    uint8_t orig_video_isVGA;
    uint16_t orig_video_points, lfb_width, lfb_height, lfb_depth;
    uint32_t lfb_base, lfb_size, unused_020;
    uint16_t lfb_linelength;
    struct {
        uint8_t size, pos;
    } colours[4];
    uint8_t unused_02e[8];
    uint32_t capabilities, ext_lfb_base;
    uint8_t unused_03e[0x1aa];
    uint8_t e820_entries;
    uint8_t up_to_the_table[0xe7];
    struct e820_entry e820_table[E820_MAX_ENTRIES_ZEROPAGE];
    uint8_t unused_cd0[0x330];
};

_Static_assert(offsetof(struct boot_params, e820_entries) == 0x1e8, "zero page layout");
_Static_assert(offsetof(struct boot_params, e820_table) == 0x2d0, "zero page layout");

static void describe_screen(struct boot_params *params, const struct display_plan *display)
{
    const struct linear_mode *mode = &display->panel;
    const struct colour_field fields[] = {mode->red, mode->green, mode->blue, mode->reserved};

    params->orig_video_isVGA = VIDEO_TYPE_EFI;
    params->lfb_width = mode->width;
    params->lfb_height = mode->height;
    params->lfb_depth = mode->bits_per_pixel;
    params->lfb_linelength = mode->pitch;
    params->lfb_size = display->framebuffer_end - display->framebuffer_start;
    params->lfb_base = display->framebuffer_start;
    if ((params->ext_lfb_base = display->framebuffer_start >> 32))
        params->capabilities = VIDEO_CAPABILITY_64BIT_BASE;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        params->colours[i].size = fields[i].size;
        params->colours[i].pos = fields[i].position;
    }
}

void linux_take_framebuffer(struct launch *launch, const struct handoff *handoff,
                            const struct display_plan *display)
{
    struct boot_params *params = launch->format_state;
    const struct linux_header *header = launch->format_state;
    /* The short jump at the header's start goes to its end. */
    size_t header_end = offsetof(struct linux_header, header) + (header->jump >> BYTE_BITS);

    memset(params, 0, offsetof(struct linux_header, setup_sects));
    memset((char *)params + header_end, 0, sizeof(*params) - header_end);
    describe_screen(params, display);
    params->e820_entries = lesser(handoff->memory.entry_count, E820_MAX_ENTRIES_ZEROPAGE);
    memcpy(params->e820_table, (const void *)(uintptr_t)handoff->memory.entries,
           params->e820_entries * sizeof(*params->e820_table));
    launch->start = (struct start){.mode = START_LINUX,
                                   .eip = header->code32_start,
                                   .ebx = launch->start.data_segment << PARAGRAPH_SHIFT};
}
