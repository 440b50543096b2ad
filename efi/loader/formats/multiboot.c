#include "loader/formats/multiboot.h"

#include <hw/memory_map.h>
#include <x86/registers.h>

#include "loader/formats/elf.h"
#include "loader/formats/multiboot_info.h"
#include "loader/formats/room.h"
#include "text/bytes.h"

#define NOT_FOUND     HEAD_SIZE
#define KNOWN_DEMANDS (MULTIBOOT_WANTS_ALIGNMENT | MULTIBOOT_WANTS_MEMORY | MULTIBOOT_WANTS_VIDEO)

/* Returns the offset. The fields that lie past the head read as zeros. */
static uint32_t find_header(const struct load *load, uint32_t magic, bool check_sum,
                            struct multiboot_header *header)
{
    for (uint32_t offset = 0; offset < HEAD_SIZE; offset += sizeof(magic)) {
        if (memcmp(load->head + offset, &magic, sizeof(magic)) != 0)
            continue;
        *header = (struct multiboot_header){0};
        memcpy(header, load->head + offset, lesser(HEAD_SIZE - offset, sizeof(*header)));
        if (!check_sum || header->magic + header->flags + header->checksum == 0)
            return offset;
    }
    return NOT_FOUND;
}

static bool has_magic(const struct load *load, uint32_t magic)
{
    struct multiboot_header header;

    return find_header(load, magic, false, &header) != NOT_FOUND;
}

bool is_multiboot(const struct load *load)
{
    return is_elf(load) || has_magic(load, MULTIBOOT_HEADER_MAGIC) ||
           has_magic(load, MULTIBOOT2_HEADER_MAGIC);
}

static bool refuse_missing_header(struct load *load)
{
    if (has_magic(load, MULTIBOOT2_HEADER_MAGIC))
        return refuse_payload(load, "a Multiboot 2 kernel; give it a Multiboot 1 header too, or "
                                    "boot it from a CD made by grub-mkrescue");
    if (has_magic(load, MULTIBOOT_HEADER_MAGIC))
        return refuse_payload(load, "its Multiboot header has a wrong checksum; magic, flags and "
                                    "checksum must add up to 0");
    return refuse_payload(load,
                          "no Multiboot header; it must lie in the first %d bytes, at a "
                          "multiple of 4",
                          HEAD_SIZE);
}

/* A linker script may put load_end_addr past the file: rounded up, or after the bss. */
static bool may_end_at(const struct multiboot_header *header, uint64_t end)
{
    static const uint32_t units[] = {1 << PARAGRAPH_SHIFT, SECTOR_SIZE, PAGE_SIZE};

    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (align_up(end, units[i]) == header->load_end_addr)
            return true;
    return header->load_end_addr == header->bss_end_addr && header->entry_addr < end;
}

/* The header says where it lies in memory, and so where in the file the kernel starts. */
static bool layout_from_header(struct load *load, const struct multiboot_header *header,
                               uint32_t header_offset, struct kernel_layout *layout)
{
    struct kernel_segment *segment = layout->segments;

    if (header->header_addr < header->load_addr ||
        header->header_addr - header->load_addr > header_offset ||
        (header->load_end_addr && header->load_end_addr < header->load_addr) ||
        (header->bss_end_addr && header->bss_end_addr < header->load_addr))
        return refuse_payload(load,
                              "its Multiboot addresses are out of order: load %Xh, header %Xh "
                              "(at byte %u), load end %Xh, bss end %Xh",
                              header->load_addr, header->header_addr, header_offset,
                              header->load_end_addr, header->bss_end_addr);
    segment->address = header->load_addr;
    segment->offset = header_offset - (header->header_addr - header->load_addr);
    segment->file_size = header->load_end_addr ? header->load_end_addr - header->load_addr
                                               : load->file.size - segment->offset;
    segment->size =
        header->bss_end_addr ? header->bss_end_addr - header->load_addr : segment->file_size;

    uint64_t in_file = load->file.size - segment->offset;
    if (segment->file_size > in_file && may_end_at(header, segment->address + in_file)) {
        add_to_summary(load, " (%llu bytes past the file's end are zeros)",
                       (unsigned long long)(segment->file_size - in_file));
        if (segment->size < segment->file_size && segment->size >= in_file)
            segment->size = segment->file_size;
        segment->file_size = in_file;
    }
    layout->count = 1;
    layout->entry = header->entry_addr;
    return true;
}

/* Whether high memory is there and free is for placements_check() to say. */
static bool check_segment(struct load *load, const struct kernel_segment *segment)
{
    unsigned long long first = segment->address, last = first + segment->size - 1;

    if (segment->file_size > segment->size)
        return refuse_payload(
            load, "its segment at %llXh has more bytes in the file than in memory", first);
    if (first >= FOUR_GIB || segment->size >= FOUR_GIB - first)
        return refuse_payload(
            load, "its segment at %llXh does not end below 4 GiB; link it to be loaded at 1 MiB",
            first);
    if (first < EXTENDED_MEMORY && (first < BDA_END || last >= load->conventional_end))
        return refuse_payload(load,
                              "it asks for %llXh-%llXh, but below 1 MiB only %Xh-%Xh is free; "
                              "link it to be loaded at 1 MiB",
                              first, last, BDA_END, load->conventional_end - 1);
    if (placement_within(load->launch, first, last + 1))
        return refuse_payload(load, "its segment at %llXh-%llXh overlaps another", first, last);
    return !segment->file_size ||
           payload_holds(load, segment->offset, segment->file_size, "the kernel");
}

bool multiboot_load(struct load *load)
{
    struct launch *launch = load->launch;
    struct multiboot_header header;
    struct kernel_layout layout;
    uint32_t offset = find_header(load, MULTIBOOT_HEADER_MAGIC, true, &header);

    if (offset == NOT_FOUND)
        return refuse_missing_header(load);
    if (header.flags & MULTIBOOT_DEMANDS & ~KNOWN_DEMANDS)
        return refuse_payload(load, "its Multiboot header demands unknown features (flags %Xh)",
                              header.flags);

    add_to_summary(load, "Multiboot kernel");

    bool flat = header.flags & MULTIBOOT_HAS_ADDRESSES;
    if (!flat && !is_elf(load))
        return refuse_payload(
            load, "not an ELF file, so its Multiboot header must give addresses (flag 16)");
    if (!(flat ? layout_from_header(load, &header, offset, &layout)
               : elf_read_layout(load, &layout)))
        return false;
    for (const struct kernel_segment *it = layout.segments; it < layout.segments + layout.count;
         it++) {
        if (!check_segment(load, it))
            return false;
        place(load, load->file.name, it->address, it->size);
    }
    if (layout.entry >= FOUR_GIB || !placement_within(launch, layout.entry, layout.entry + 1))
        return refuse_payload(load, "its entry point %llXh lies outside the kernel",
                              (unsigned long long)layout.entry);

    launch->takes_machine = true;
    launch->start =
        (struct start){.mode = START_PROTECTED, .eip = layout.entry, .eax = MULTIBOOT_LOADER_MAGIC};
    if (!multiboot_add_information(load, &header))
        return false;
    for (size_t i = 0; i < layout.count; i++)
        if (!place_from_file(load, &launch->placements[i], &load->file, layout.segments[i].offset,
                             layout.segments[i].file_size))
            return false;
    return true;
}
