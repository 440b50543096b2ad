#include "loader/formats/linux_setup.h"

#include <hw/memory_map.h>

#include "loader/formats/linux_options.h"
#include "text/bytes.h"

#define OLD_LINE_MAX 255

/* The setup code, its heap and stack, then the command line. Old kernels need a fixed place. */
static const struct setup_layout {
    uint32_t address;
    uint16_t heap_end;
} usual_layout = {0x10000, 0xe000}, old_layout = {OLD_SETUP_ADDRESS, 0x9800};

static void fill_header(struct linux_header *header, const struct linux_kernel *kernel,
                        const struct setup_layout *layout, const char *args)
{
    uint16_t video_mode;

    if (linux_video_mode(args, &video_mode))
        header->vid_mode = video_mode;
    if (kernel->version) {
        header->type_of_loader = LINUX_UNKNOWN_LOADER;
        header->ramdisk_image = header->ramdisk_size = 0;
    }
    if (kernel->version >= LINUX_HAS_HEAP) {
        header->heap_end_ptr = layout->heap_end - SECTOR_SIZE;
        header->loadflags |= LINUX_CAN_USE_HEAP;
    }
    if (kernel->version >= LINUX_HAS_LINE_POINTER) {
        header->cmd_line_ptr = layout->address + layout->heap_end;
        return;
    }
    header->cmd_line_magic = LINUX_COMMAND_LINE_MAGIC;
    header->cmd_line_offset = layout->heap_end;
    if (kernel->version)
        header->setup_move_size = layout->heap_end + strlen(args) + 1;
}

struct linux_header *linux_place_setup(struct load *load, const struct linux_kernel *kernel)
{
    const struct setup_layout *layout =
        kernel->loads_high && kernel->version >= LINUX_HAS_LINE_POINTER ? &usual_layout
                                                                        : &old_layout;
    uint32_t line_max =
        kernel->version >= LINUX_HAS_LINE_MAX ? kernel->header->cmdline_size : OLD_LINE_MAX;
    const char *args = load->settings->args;
    size_t length = strlen(args), size = layout->heap_end + length + 1;
    uint16_t segment = layout->address >> PARAGRAPH_SHIFT;

    if (length > line_max) {
        describe_fault(load, "args has %zu bytes, but this kernel takes %u", length, line_max);
        return NULL;
    }
    if (layout->address + size > load->conventional_end) {
        describe_fault(load, "it needs conventional memory up to %zXh, but that ends at %Xh",
                       layout->address + size, load->conventional_end);
        return NULL;
    }

    char *setup = place_from_memory(load, place(load, "the setup code", layout->address, size));
    if (!setup || !payload_read(load, 0, setup, kernel->setup_size, "the setup code"))
        return NULL;
    memcpy(setup + layout->heap_end, args, length + 1);
    fill_header((struct linux_header *)setup, kernel, layout, args);
    load->launch->start = (struct start){
        .mode = START_REAL,
        .cs = segment + (SECTOR_SIZE >> PARAGRAPH_SHIFT),
        .data_segment = segment,
        .ss = segment,
        .sp = layout->heap_end,
    };
    return (struct linux_header *)setup;
}
