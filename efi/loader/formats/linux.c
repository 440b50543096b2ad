#include "loader/formats/linux.h"

#include <hw/memory_map.h>

#include "handoff/kernels/linux.h"
#include "loader/formats/linux_options.h"
#include "loader/formats/linux_setup.h"
#include "loader/formats/room.h"

#define PARAGRAPH_SIZE     (1 << PARAGRAPH_SHIFT)
#define OLD_SETUP_SECTORS  4
#define OLD_INITRD_MAX     0x37ffffff
#define LOW_KERNEL_ADDRESS 0x10000
#define MAX_SETUP_SIZE     0x8000

bool is_linux(const struct load *load)
{
    const struct linux_header *header = (const struct linux_header *)load->head;

    return header->boot_flag == BOOT_SIGNATURE && header->header == LINUX_MAGIC;
}

static bool measure(struct load *load, struct linux_kernel *kernel)
{
    const struct linux_header *header = (const struct linux_header *)load->head;
    uint16_t version = is_linux(load) ? header->version : 0;
    uint64_t paragraphs = version >= LINUX_HAS_WIDE_SIZE ? header->syssize : 0;

    *kernel = (struct linux_kernel){
        .header = header,
        .version = version,
        .loads_high = version && header->loadflags & LINUX_LOADED_HIGH,
        .setup_size =
            (1 + (header->setup_sects ? header->setup_sects : OLD_SETUP_SECTORS)) * SECTOR_SIZE,
    };
    if (header->boot_flag != BOOT_SIGNATURE)
        return refuse_payload(load, "not a Linux kernel: it has no boot signature; use a bzImage");
    if (kernel->setup_size > MAX_SETUP_SIZE || load->file.size > INT32_MAX)
        return refuse_payload(load, "it is larger than the Linux boot protocol allows");
    kernel->size = load->file.size - kernel->setup_size;
    /* The last paragraph may be partial. */
    return payload_holds(load, kernel->setup_size,
                         paragraphs ? (paragraphs - 1) * PARAGRAPH_SIZE + 1 : 1, "the kernel");
}

/* Placements are larger than their source where the kernel unpacks itself. */
static struct placement *place_kernel(struct load *load, const struct linux_kernel *kernel)
{
    const struct linux_header *header = kernel->header;
    bool knows_needs = kernel->version >= LINUX_HAS_INIT_SIZE;
    uint64_t home = knows_needs && header->pref_address ? header->pref_address : EXTENDED_MEMORY;
    uint32_t size =
        knows_needs && header->init_size > kernel->size ? header->init_size : kernel->size;
    uint32_t alignment = header->kernel_alignment;

    if (!kernel->loads_high && kernel->size > OLD_SETUP_ADDRESS - LOW_KERNEL_ADDRESS) {
        describe_fault(load, "it asks to be loaded low, but is too big for that");
        return NULL;
    }
    if (!kernel->loads_high)
        return place(load, load->file.name, LOW_KERNEL_ADDRESS, kernel->size);
    if (home < EXTENDED_MEMORY || home > FOUR_GIB - size) {
        describe_fault(load, "its header is damaged: it asks for %u bytes at %llXh", size,
                       (unsigned long long)home);
        return NULL;
    }
    if (knows_needs && header->relocatable_kernel && alignment && !(alignment & (alignment - 1))) {
        uint32_t address = find_high_room(load, home, size, alignment);

        if (address)
            return place(load, load->file.name, address, size);
        describe_fault(load, "it needs %llu MiB in one piece below 4 GiB; no such piece is free",
                       mib_in(size));
        return NULL;
    }

    /* Any other kernel starts at 1 MiB, and moves itself home. */
    if (home <= EXTENDED_MEMORY + kernel->size)
        return place(load, load->file.name, EXTENDED_MEMORY, home + size - EXTENDED_MEMORY);
    place(load, load->file.name, home, size);
    return place(load, load->file.name, EXTENDED_MEMORY, kernel->size);
}

/* It is read straight to where it stays, as high as the kernel can reach. */
static bool load_initrd(struct load *load, const struct linux_kernel *kernel,
                        struct linux_header *header)
{
    uint64_t end = linux_memory_end(load->settings->args);
    uint32_t last =
        kernel->version >= LINUX_HAS_INITRD_MAX ? header->initrd_addr_max : OLD_INITRD_MAX;
    struct source file;

    if (kernel->version < LINUX_HAS_INITRD)
        return refuse_payload(load, "its boot protocol is too old for an initrd");
    if (end > last)
        end = (uint64_t)last + 1;
    if (!open_companion(load, &file, load->settings->initrd))
        return false;

    struct block initrd = load->platform->allocate_scratch(file.size ? file.size : 1, end);
    bool loaded =
        initrd.bytes
            ? load->platform->fill(&file, 0, initrd.bytes, file.size, load->problem)
            : refuse(load->problem, "%s: its %llu KiB do not fit in the free memory below %llXh",
                     file.name, (unsigned long long)file.size / KIB, (unsigned long long)end);

    header->ramdisk_image = initrd.address;
    header->ramdisk_size = file.size;
    load->platform->close(&file);
    add_to_summary(load, ", with %s", file.name);
    return loaded;
}

/* Programs that only borrow the format, and live in their setup code, name an older version. */
static bool can_skip_setup(const struct linux_kernel *kernel, const char *args)
{
    uint16_t for_the_setup_code;

    return kernel->version >= LINUX_HAS_XLOADFLAGS && kernel->loads_high &&
           !linux_video_mode(args, &for_the_setup_code);
}

bool linux_load(struct load *load)
{
    struct linux_kernel kernel;

    if (!measure(load, &kernel))
        return false;

    struct placement *body = place_kernel(load, &kernel);
    struct linux_header *header = body ? linux_place_setup(load, &kernel) : NULL;
    if (!header || !place_from_file(load, body, &load->file, kernel.setup_size, kernel.size))
        return false;
    if (body->address > EXTENDED_MEMORY)
        header->code32_start = body->address;
    load->launch->takes_machine = load->launch->takes_whole_map = true;
    if (can_skip_setup(&kernel, load->settings->args)) {
        load->launch->take_framebuffer = linux_take_framebuffer;
        load->launch->format_state = header;
    }
    add_to_summary(load, "Linux boot protocol %u.%02u", kernel.version ? kernel.version >> 8 : 1,
                   kernel.version & UINT8_MAX);
    return !*load->settings->initrd || load_initrd(load, &kernel, header);
}
