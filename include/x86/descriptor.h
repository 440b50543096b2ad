/* Segment descriptors and gates, by field name (Intel SDM volume 3, chapters 3, 5 and 6). */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The S bit and the four type bits. */
enum segment_type {
    SEG_TSS16 = 0x01,
    SEG_LDT = 0x02,
    SEG_TSS32 = 0x09,
    SEG_TSS32_BUSY = 0x0b,
    SEG_DATA_RO = 0x10,
    SEG_DATA_RW = 0x12,
    SEG_DATA_RO_DOWN = 0x14,
    SEG_DATA_RW_DOWN = 0x16,
    SEG_CODE_X = 0x18,
    SEG_CODE_XR = 0x1a,
    SEG_CODE_X_CONFORMING = 0x1c,
    SEG_CODE_XR_CONFORMING = 0x1e,
};

enum gate_type {
    GATE_CALL16 = 0x04,
    GATE_TASK = 0x05,
    GATE_INTERRUPT16 = 0x06,
    GATE_TRAP16 = 0x07,
    GATE_CALL32 = 0x0c,
    GATE_INTERRUPT32 = 0x0e,
    GATE_TRAP32 = 0x0f,
};

/* Bits of a descriptor's upper doubleword. */
#define DESCRIPTOR_TYPE_SHIFT    8
#define DESCRIPTOR_TYPE_MASK     0x1f
#define DESCRIPTOR_ACCESSED      (1U << 8)
#define DESCRIPTOR_CODE_OR_DATA  (1U << 12)
#define DESCRIPTOR_DPL_SHIFT     13
#define DESCRIPTOR_DPL_MASK      3
#define DESCRIPTOR_PRESENT       (1U << 15)
#define DESCRIPTOR_LONG          (1U << 21)
#define DESCRIPTOR_BIG           (1U << 22)
#define DESCRIPTOR_PAGE_GRANULAR (1U << 23)

#define SEGMENT_LIMIT_64K 0xffff
#define SEGMENT_LIMIT_MAX 0xfffff

struct segment {
    uint32_t base;
    uint32_t limit; /* 20 bits: bytes, or pages if page_granular */
    enum segment_type type;
    uint8_t dpl;
    bool accessed;
    bool not_present;
    bool big; /* D/B: 32-bit code, ESP as the stack pointer, a 4 GiB top for expand-down */
    bool long_mode;
    bool page_granular;
};

struct gate {
    uint16_t selector;
    uint32_t offset;
    enum gate_type type;
    uint8_t dpl;
    uint8_t parameters; /* call gates: how many are copied to the inner stack */
    bool not_present;
};

/* The operand of LGDT, LIDT, SGDT and SIDT. */
struct __attribute__((packed)) table_register {
    uint16_t limit;
    uintptr_t base;
};

static inline uint32_t descriptor_access(unsigned type, unsigned dpl, bool not_present)
{
    return type << DESCRIPTOR_TYPE_SHIFT | (dpl & DESCRIPTOR_DPL_MASK) << DESCRIPTOR_DPL_SHIFT |
           (not_present ? 0 : DESCRIPTOR_PRESENT);
}

static inline uint64_t segment_encode(struct segment segment)
{
    uint32_t low = segment.base << 16 | (segment.limit & 0xffff);
    uint32_t high =
        (segment.base & 0xff000000) | (segment.limit & 0xf0000) | (segment.base >> 16 & 0xff);

    high |= descriptor_access(segment.type, segment.dpl, segment.not_present);
    high |= segment.accessed ? DESCRIPTOR_ACCESSED : 0;
    high |= segment.long_mode ? DESCRIPTOR_LONG : 0;
    high |= segment.big ? DESCRIPTOR_BIG : 0;
    high |= segment.page_granular ? DESCRIPTOR_PAGE_GRANULAR : 0;
    return (uint64_t)high << 32 | low;
}

/* In long mode this is the first half of a gate; the second holds the offset's upper 32 bits. */
static inline uint64_t gate_encode(struct gate gate)
{
    uint32_t low = (uint32_t)gate.selector << 16 | (gate.offset & 0xffff);
    uint32_t high = (gate.offset & 0xffff0000) | (gate.parameters & 0x1f) |
                    descriptor_access(gate.type, gate.dpl, gate.not_present);

    return (uint64_t)high << 32 | low;
}

static inline struct segment segment_decode(uint64_t descriptor)
{
    uint32_t low = (uint32_t)descriptor, high = descriptor >> 32;
    /* In a system descriptor, the Accessed bit's place is part of the type. */
    uint32_t accessed = high & DESCRIPTOR_CODE_OR_DATA ? high & DESCRIPTOR_ACCESSED : 0;

    return (struct segment){
        .base = (high & 0xff000000) | (high & 0xff) << 16 | low >> 16,
        .limit = (high & 0xf0000) | (low & 0xffff),
        .type = (high ^ accessed) >> DESCRIPTOR_TYPE_SHIFT & DESCRIPTOR_TYPE_MASK,
        .dpl = high >> DESCRIPTOR_DPL_SHIFT & DESCRIPTOR_DPL_MASK,
        .accessed = accessed,
        .not_present = !(high & DESCRIPTOR_PRESENT),
        .big = high & DESCRIPTOR_BIG,
        .long_mode = high & DESCRIPTOR_LONG,
        .page_granular = high & DESCRIPTOR_PAGE_GRANULAR,
    };
}

static inline struct gate gate_decode(uint64_t descriptor)
{
    uint32_t low = (uint32_t)descriptor, high = descriptor >> 32;

    return (struct gate){
        .selector = low >> 16,
        .offset = (high & 0xffff0000) | (low & 0xffff),
        .type = high >> DESCRIPTOR_TYPE_SHIFT & DESCRIPTOR_TYPE_MASK,
        .dpl = high >> DESCRIPTOR_DPL_SHIFT & DESCRIPTOR_DPL_MASK,
        .parameters = high & 0x1f,
        .not_present = !(high & DESCRIPTOR_PRESENT),
    };
}
