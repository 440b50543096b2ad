#include "loader/display/display.h"

#include "embedded.h"
#include "loader/display/adapter.h"
#include "loader/display/gop.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/machine/other_cpus.h"
#include "resident/screen.h"
#include "text/bytes.h"

struct painter_memory {
    struct painter painter;
    uint8_t shown[SCENE_SHOWN_SIZE];
};

static bool refuse_for_memory(struct problem *problem)
{
    return refuse(problem, "no memory left below 4 GiB for the screen");
}

static void choose_vga(struct display *display, const struct vga_adapter *adapter)
{
    struct gop_mode firmware;

    display->kind = DISPLAY_VGA;
    display->dac_answers = true;
    display->bochs_adapter = adapter->bochs_memory_size > 0;
    if (display->bochs_adapter && gop_find(adapter->bochs_memory, &firmware))
        display->linear_mode = firmware.mode;
    display->linear_mode.address = adapter->bochs_memory;
    display->video_memory = adapter->bochs_memory_size;
}

static bool choose_framebuffer(struct display_plan *plan, const struct gop_mode *firmware,
                               const struct acpi_facts *acpi, const struct settings *settings,
                               struct problem *problem)
{
    const struct linear_mode *mode = &firmware->mode;
    uint64_t address = firmware->address, size = (uint64_t)mode->pitch * mode->height;
    struct pick painter = settings->painter;
    struct painter_memory *own = allocate_private(sizeof(*own));

    plan->display.kind = DISPLAY_FRAMEBUFFER;
    if (address) {
        plan->panel = *mode;
        plan->framebuffer_start = address;
        plan->framebuffer_end = address + size;
        plan->has_second_cpu = second_cpu_choose(acpi, painter, &plan->second_cpu);
        if (painter.how == PICK_NUMBER && !plan->has_second_cpu)
            return refuse(problem, "painter = %u: no other CPU has that APIC ID", painter.number);
    } else {
        plan->needs_firmware = true;
        screen.blt_only = firmware->protocol;
        address = address_of(allocate_kept(size));
    }
    if (!address || !own)
        return refuse_for_memory(problem);
    if (plan->framebuffer_end && plan->framebuffer_end <= FOUR_GIB) {
        plan->display.linear_mode = *mode;
        plan->display.linear_mode.address = address;
        plan->display.video_memory = size;
    }
    screen.painter = memset(&own->painter, 0, offsetof(struct painter, geometry));
    screen.painter->shown = own->shown;
    screen.painter->shown_size = sizeof(own->shown);
    screen.painter->canvas = canvas_on((void *)(uintptr_t)address, mode);
    canvas_turn(&screen.painter->canvas, settings->quarter_turns);
    detail("display: %ux%u, %u bits, pitch %u, %s at %llXh, painted by %s", mode->width,
           mode->height, mode->bits_per_pixel, mode->pitch,
           plan->needs_firmware ? "Blt only, through RAM" : "framebuffer",
           (unsigned long long)address, plan->has_second_cpu ? "a second CPU" : "the BIOS");
    return true;
}

bool display_choose(const struct settings *settings, const struct acpi_facts *acpi,
                    struct display_plan *plan, struct problem *problem)
{
    enum display_choice choice = settings->display;
    struct display *display = &plan->display;
    struct vga_adapter adapter = {0};
    struct gop_mode firmware;

    void *fonts = unpack(allocate_kept(rom_fonts.size), &rom_fonts);
    if (!fonts)
        return refuse_for_memory(problem);
    *display = (struct display){
        .text_address = TEXT_WINDOW, .pixel_address = GRAPHICS_WINDOW, .fonts = address_of(fonts)};
    /* A VGA can neither be picked by number nor turn its picture. */
    if (choice == DISPLAY_CHOICE_AUTO && (settings->screen.how == PICK_NUMBER ||
                                          (settings->quarter_turns && gop_find(0, &firmware))))
        choice = DISPLAY_CHOICE_FRAMEBUFFER;
    if ((choice == DISPLAY_CHOICE_AUTO || choice == DISPLAY_CHOICE_VGA) &&
        vga_adapter_find(choice == DISPLAY_CHOICE_VGA, &adapter)) {
        choose_vga(display, &adapter);
        return true;
    }
    if (choice == DISPLAY_CHOICE_VGA)
        return refuse(problem, "display = vga: no VGA adapter answers");

    bool has_gop = choice != DISPLAY_CHOICE_NONE && gop_choose(settings->screen, &firmware);
    if (choice == DISPLAY_CHOICE_FRAMEBUFFER && !has_gop && settings->screen.how == PICK_NUMBER)
        return refuse(problem, "screen = %u: the firmware has no such display",
                      settings->screen.number);
    if (choice == DISPLAY_CHOICE_FRAMEBUFFER && !has_gop)
        return refuse(problem, "display = framebuffer: the firmware has no graphics output");

    if (!(plan->memory = allocate_kept(sizeof(*plan->memory))))
        return refuse_for_memory(problem);
    memset(&plan->memory->picture, 0, sizeof(plan->memory->picture));
    display->picture = address_of(&plan->memory->picture);
    if (has_gop)
        return choose_framebuffer(plan, &firmware, acpi, settings, problem);
    if (choice == DISPLAY_CHOICE_NONE)
        detail("display: none");
    else
        announce("no display: output goes to the serial port only");
    return true;
}

void display_warn_of_exit(const struct display_plan *plan)
{
    if (plan->needs_firmware)
        console_print("downshift: this display has no framebuffer, and will show nothing more "
                      "without firmware = keep\n");
}

void display_reserve_processor(const struct display_plan *plan)
{
    if (plan->has_second_cpu)
        second_cpu_reserve(plan->second_cpu);
}
