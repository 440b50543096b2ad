#include <x86/registers.h>

#include "assist/board/video.h"
#include "assist/devices/vga/vga.h"
#include "loader/assist/stand_ins.h"
#include "loader/display/pixel_format.h"
#include "loader/firmware/allocate.h"
#include "resident/notices.h"
#include "resident/paint/frame.h"
#include "resident/paint/painter.h"
#include "resident/screen.h"

/* With no display, the modes go up to this. */
#define USUAL_WIDTH  1024
#define USUAL_HEIGHT 768

/* Kernels map it with their largest pages. */
#define LINEAR_STEP (4 * MIB)
/* There is room for two pictures of the panel's size, unless that is more than this. */
#define AMPLE_MEMORY (16 * MIB)

bool video_stand_in(struct display_plan *plan, struct problem *problem)
{
    struct painter *painter = screen.painter;
    uint32_t width = painter ? lesser(painter->canvas.width, MAX_FRAME_WIDTH) : USUAL_WIDTH;
    uint32_t height = painter ? lesser(painter->canvas.height, MAX_FRAME_HEIGHT) : USUAL_HEIGHT;
    struct linear_mode panel;

    pixel_format_describe(BLUE_FIRST, width, height, width, &panel);

    uint32_t picture = panel.pitch * height, shown_size = picture + VGA_SHOWN_SIZE;
    uint32_t size = align_up(2 * picture <= AMPLE_MEMORY ? 2 * picture : picture, LINEAR_STEP);
    uint32_t alignment = power_of_two_from(size); /* as its BAR needs */
    uint8_t *planes = allocate_private(VGA_MEMORY_SIZE + shown_size);
    uint8_t *linear = allocate_kept(size + alignment - PAGE_SIZE);
    if (!planes || !linear)
        return refuse(problem, "no memory left below 4 GiB for the assist's VGA");

    panel.address = align_up(address_of(linear), alignment);
    video_take_memory(
        (struct vga_setup){planes, (uint8_t *)(uintptr_t)panel.address, size, width, height});
    plan->has_modelled_vga = true;
    plan->display = (struct display){
        .kind = DISPLAY_VGA,
        .dac_answers = true,
        .bochs_adapter = BOCHS_UP_TO_PANEL,
        .text_address = TEXT_WINDOW,
        .pixel_address = GRAPHICS_WINDOW,
        .fonts = plan->display.fonts,
        .video_memory = size,
        .linear_mode = panel,
    };
    if (painter) {
        painter->shown = planes + VGA_MEMORY_SIZE;
        painter->shown_size = shown_size;
    }
    announce("assist: text memory is at %08Xh", address_of(planes));
    return true;
}
