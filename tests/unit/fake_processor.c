#include "fake_processor.h"

#include <string.h>

#include "assist/x86/task_segments.h"
#include "require.h"

uint8_t bus_memory[BUS_MEMORY_SIZE] __attribute__((aligned(PAGE_SIZE)));
struct bus_log bus_log;

void note_access(struct bus_log *log, char kind, uint64_t address, size_t size)
{
    if (log->count < MOST_ACCESSES && (kind != 'r' || address / PAGE_SIZE != FAKE_CODE / PAGE_SIZE))
        log->accesses[log->count++] = (struct bus_access){kind, address, size};
}

uint32_t note_port(struct bus_log *log, char kind, uint16_t port, unsigned size, uint32_t value)
{
    REQUIRE(size == 1 || size == 2 || size == 4);
    note_access(log, kind, port, size);
    log->ports = (log->ports + port + size + (value & all_ones(size))) * 0x9e3779b1;
    return log->ports & all_ones(size);
}

/* memcpy would use the vector registers. */
static bool copy(char kind, uint64_t address, volatile uint8_t *to, const uint8_t *from,
                 size_t size)
{
    REQUIRE(size && size <= left_in_page(address));
    note_access(&bus_log, kind, address, size);
    for (size_t n = 0; n < size; n++)
        to[n] = from[n];
    return true;
}

static bool read_memory(uint64_t address, void *to, size_t size)
{
    return address < BUS_MEMORY_SIZE && copy('r', address, to, bus_memory + address, size);
}

static bool write_memory(uint64_t address, const void *from, size_t size)
{
    return address < BUS_MEMORY_SIZE && copy('w', address, bus_memory + address, from, size);
}

static uint32_t read_port(uint16_t port, unsigned size)
{
    return note_port(&bus_log, 'i', port, size, 0);
}

static void write_port(uint16_t port, unsigned size, uint32_t value)
{
    note_port(&bus_log, 'o', port, size, value);
}

static void read_ports(uint16_t port, unsigned size, void *to, size_t count)
{
    for (uint8_t *next = to; count--; next += size)
        memcpy(next, &(uint32_t){read_port(port, size)}, size);
}

static void write_ports(uint16_t port, unsigned size, const void *from, size_t count)
{
    for (const uint8_t *next = from; count--; next += size) {
        uint32_t value = 0;

        memcpy(&value, next, size);
        write_port(port, size, value);
    }
}

const struct bus fake_bus = {read_memory, write_memory, read_port,
                             write_port,  read_ports,   write_ports};

const char *logged_accesses(const struct bus_log *log)
{
    static char text[MOST_ACCESSES * sizeof " r1000:0123456789abcdef"];
    char *end = text;

    text[1] = '\0';
    for (const struct bus_access *next = log->accesses; next < log->accesses + log->count; next++)
        end += sprintf(end, " %c%zx:%lx", next->kind, next->size, next->address);
    return text + 1;
}

uint32_t rights_of(struct segment segment)
{
    segment.base = segment.limit = 0;
    return segment_encode(segment) >> 32;
}

struct processor fake_processor(enum fake_mode mode)
{
    bool is_big = mode >= PROTECTED_32;
    struct processor cpu = {
        .rflags = FLAG_ALWAYS_SET | (mode == VIRTUAL_8086 ? FLAG_VM : 0),
        .cr0 = mode == REAL ? 0 : CR0_PE,
        .efer = mode >= COMPATIBILITY ? EFER_LME | EFER_LMA : 0,
        .cpl = mode == VIRTUAL_8086 ? 3 : 0,
    };
    struct segment segment = {.type = SEG_DATA_RW,
                              .dpl = cpu.cpl,
                              .accessed = true,
                              .big = is_big,
                              .page_granular = is_big};

    for (unsigned n = ES; n <= GS; n++)
        cpu.segments[n] = (struct cached_segment){.limit = is_big ? UINT32_MAX : UINT16_MAX,
                                                  .rights = rights_of(segment)};
    if (mode >= PROTECTED_16) {
        segment.type = SEG_CODE_XR;
        segment.long_mode = mode == LONG_64;
        segment.big = is_big && !segment.long_mode;
        cpu.segments[CS].rights = rights_of(segment);
    }
    if (is_big) {
        cpu.rip = FAKE_CODE;
    } else {
        cpu.segments[CS].base = FAKE_CODE;
        cpu.segments[CS].selector = FAKE_CODE / 16;
    }
    return cpu;
}

uint64_t fake_get(uint64_t address, size_t size)
{
    uint64_t value = 0;

    memcpy(&value, bus_memory + address, size);
    return value;
}

void fake_put(uint64_t address, size_t size, uint64_t value)
{
    memcpy(bus_memory + address, &value, size);
}

/* Intel SDM volume 3, "Checks on Guest Segment Registers". */
static void require_valid_segment(const struct processor *cpu, enum segment_register name)
{
    const struct cached_segment *segment = &cpu->segments[name];
    unsigned type = type_of(segment);
    unsigned dpl = segment->rights >> DESCRIPTOR_DPL_SHIFT & DESCRIPTOR_DPL_MASK;

    if (cpu->rflags & FLAG_VM && name <= GS)
        REQUIRE(segment->base == segment->selector * 16ULL && segment->limit == 0xffff &&
                segment->rights == 0xf300 && cpu->cpl == 3);
    REQUIRE(name != SS || dpl == cpu->cpl);
    if (!(segment->rights & DESCRIPTOR_PRESENT)) {
        REQUIRE(name != CS && name != TR);
        return;
    }
    REQUIRE(segment->base <= UINT32_MAX);
    REQUIRE(segment->rights & DESCRIPTOR_PAGE_GRANULAR ? left_in_page(segment->limit) == 1
                                                       : segment->limit <= SEGMENT_LIMIT_MAX);
    if (name >= LDTR) {
        REQUIRE(!(segment->selector & SELECTOR_LOCAL));
        REQUIRE(name == LDTR ? type == 2 : type == 3 || type == 11);
    } else if (name == CS && !(cpu->rflags & FLAG_VM)) {
        REQUIRE((type & 0x19) == 0x19 && (type & 4 ? dpl <= cpu->cpl : dpl == cpu->cpl));
    } else {
        REQUIRE(name == SS ? (type | 4) == 0x17 : (type & 0x11) == 0x11 && (type & 10) != 8);
    }
}

void require_enterable(const struct processor *cpu)
{
    REQUIRE((cpu->rflags & ~0x3f7fd5ULL) == FLAG_ALWAYS_SET && cpu->rip <= UINT32_MAX);
    for (enum segment_register name = ES; name < SEGMENT_REGISTERS; name++)
        require_valid_segment(cpu, name);
}
