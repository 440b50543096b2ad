#include "loader/formats/elf.h"

#include <hw/memory_map.h>

#include "text/bytes.h"

#define ELF_MAGIC         "\177ELF"
#define ELF_CLASS_32      1
#define ELF_CLASS_64      2
#define ELF_LITTLE_ENDIAN 1
#define ELF_EXECUTABLE    2
#define ELF_SHARED        3
#define ELF_I386          3
#define ELF_X86_64        62
#define SEGMENT_LOAD      1

#define CLASS_FIELDS(address_type)                        \
    struct __attribute__((packed)) {                      \
        address_type entry, table_offset, section_offset; \
        uint32_t flags;                                   \
        uint16_t header_size, entry_size, entry_count;    \
    }

struct __attribute__((packed)) elf_header {
    char magic[4];
    uint8_t class, byte_order, more_identity[10];
    uint16_t type, machine;
    uint32_t version;
    union {
        CLASS_FIELDS(uint32_t) narrow;
        CLASS_FIELDS(uint64_t) wide;
    };
};

union program_header {
    struct {
        uint32_t type, offset, virtual, physical, file_size, size;
    } narrow;
    struct {
        uint32_t type, flags;
        uint64_t offset, virtual, physical, file_size, size;
    } wide;
};

#define FIELD(record, name) (is_wide ? (record).wide.name : (record).narrow.name)

bool is_elf(const struct load *load)
{
    return !memcmp(load->head, ELF_MAGIC, strlen(ELF_MAGIC));
}

static bool check_header(struct load *load, const struct elf_header *header)
{
    if ((header->class != ELF_CLASS_32 && header->class != ELF_CLASS_64) ||
        header->byte_order != ELF_LITTLE_ENDIAN ||
        (header->machine != ELF_I386 && header->machine != ELF_X86_64))
        return refuse_payload(load, "an ELF file for another processor; build it for x86");
    if (header->type != ELF_EXECUTABLE && header->type != ELF_SHARED)
        return refuse_payload(load, "an ELF file, but not an executable; link it first");
    return true;
}

/*
 * `ld -Ttext 0x100000` maps the file's own headers just below the code, where a PC has its ROM.
 * No kernel needs them.
 */
static void drop_mapped_headers(struct kernel_segment *segment)
{
    if (segment->offset || segment->address < CONVENTIONAL_END ||
        segment->address >= EXTENDED_MEMORY)
        return;

    uint64_t dropped = EXTENDED_MEMORY - segment->address;
    segment->offset = dropped;
    segment->address = EXTENDED_MEMORY;
    segment->file_size -= lesser(dropped, segment->file_size);
    segment->size -= lesser(dropped, segment->size);
}

bool elf_read_layout(struct load *load, struct kernel_layout *layout)
{
    const struct elf_header *header = (const struct elf_header *)load->head;
    bool is_wide = header->class == ELF_CLASS_64;
    uint64_t entry = FIELD(*header, entry), offset = FIELD(*header, table_offset);

    if (!check_header(load, header))
        return false;
    layout->count = 0;
    layout->entry = entry;
    for (unsigned i = 0; i < FIELD(*header, entry_count); i++) {
        union program_header program = {0};

        if (!payload_read(load, offset, &program,
                          is_wide ? sizeof(program.wide) : sizeof(program.narrow),
                          "its ELF segment table"))
            return false;
        offset += FIELD(*header, entry_size);

        struct kernel_segment segment = {FIELD(program, offset), FIELD(program, file_size),
                                         FIELD(program, physical), FIELD(program, size)};
        if (FIELD(program, type) != SEGMENT_LOAD)
            continue;
        /* A higher-half kernel may give its entry as a virtual address. */
        if (entry - FIELD(program, virtual) < segment.size)
            layout->entry = entry - FIELD(program, virtual) + segment.address;
        drop_mapped_headers(&segment);
        if (!segment.size)
            continue;
        if (layout->count == MAX_SEGMENTS)
            return refuse_payload(load, "it has more than %d ELF segments", MAX_SEGMENTS);
        layout->segments[layout->count++] = segment;
    }
    return true;
}
