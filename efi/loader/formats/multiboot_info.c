#include "loader/formats/multiboot_info.h"

#include <hw/memory_map.h>

#include "handoff/kernels/multiboot.h"
#include "loader/formats/multiboot_modules.h"
#include "loader/formats/multiboot_video.h"
#include "loader/formats/room.h"
#include "text/bytes.h"

#define LOADER_NAME "Downshift"
/* As GRUB has it: inside the first pages that a kernel maps, and above its usual trampolines. */
#define PREFERRED_ADDRESS 0x10000
/* Allocations still to come split the map's ranges. */
#define SPARE_RANGES 128

struct text_area {
    char *next;
    uint32_t address;
};

/* Returns where the kernel finds the text. */
static uint32_t add_text(struct text_area *area, const char *first, const char *second)
{
    uint32_t address = area->address;
    size_t size = 1 + format_text(area->next, strlen(first) + strlen(second) + 2,
                                  *second ? "%s %s" : "%s", first, second);

    area->next += size;
    area->address += size;
    return address;
}

bool multiboot_add_information(struct load *load, const struct multiboot_header *header)
{
    const char *args = load->settings->args;
    struct module_list modules;

    if (!multiboot_load_modules(load, &modules))
        return false;
    if (modules.count)
        add_to_summary(load, " with %zu module%s", modules.count, modules.count > 1 ? "s" : "");

    size_t map_size = (load->map->count + SPARE_RANGES) * sizeof(struct multiboot_range);
    size_t text_offset = offsetof(struct multiboot_block, ranges) + map_size;
    size_t size =
        text_offset + sizeof(LOADER_NAME) + strlen(load->file.name) + 1 + strlen(args) + 1;
    for (size_t i = 0; i < modules.count; i++)
        size += strlen(modules.lines[i]) + 1;

    uint32_t address = find_low_room(load, PREFERRED_ADDRESS, size);
    if (!address)
        address = find_low_room(load, BDA_END, size);
    if (!address)
        return refuse_payload(load,
                              "it leaves no conventional memory for its Multiboot information");

    struct multiboot_block *all =
        place_from_memory(load, place(load, "the Multiboot information", address, size));
    if (!all)
        return false;

    struct text_area text = {(char *)all + text_offset, address + text_offset};
    all->info = (struct multiboot_info){
        .flags = MULTIBOOT_INFO_MEMORY | MULTIBOOT_INFO_COMMAND_LINE | MULTIBOOT_INFO_MODULES |
                 MULTIBOOT_INFO_MEMORY_MAP | MULTIBOOT_INFO_LOADER_NAME,
        .cmdline = add_text(&text, load->file.name, args),
        .mods_count = modules.count,
        .mods_addr = address + offsetof(struct multiboot_block, modules),
        .mmap_length = map_size,
        .mmap_addr = address + offsetof(struct multiboot_block, ranges),
    };
    all->info.boot_loader_name = add_text(&text, LOADER_NAME, "");
    for (size_t i = 0; i < modules.count; i++) {
        const struct placement *module = &modules.placements[i];

        all->modules[i] = (struct multiboot_module){
            .mod_start = module->address,
            .mod_end = module->address + module->size,
            .string = add_text(&text, modules.lines[i], ""),
        };
    }
    multiboot_choose_video(load, header, &all->info);
    if (header->flags & MULTIBOOT_WANTS_VIDEO)
        multiboot_add_vbe(load, &all->info, &all->vbe,
                          address + offsetof(struct multiboot_block, vbe));
    load->launch->start.ebx = address;
    load->launch->complete = multiboot_complete;
    load->launch->format_state = all;
    return true;
}
