/* The guest's processor and what it is wired to, for the few things that software does for it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Both lists are in the order of the instructions' encoding. */
enum general_register {
    RAX,
    RCX,
    RDX,
    RBX,
    RSP,
    RBP,
    RSI,
    RDI,
    GENERAL_REGISTERS = 16,
};

enum segment_register {
    ES,
    CS,
    SS,
    DS,
    FS,
    GS,
    LDTR,
    TR,
    SEGMENT_REGISTERS,
};

/* A segment register, with the part that no instruction can read. */
struct cached_segment {
    uint64_t base;
    uint32_t limit; /* in bytes */
    /* A descriptor's upper doubleword, without base and limit. Not present if it holds nothing. */
    uint32_t rights;
    uint16_t selector;
};

struct descriptor_table {
    uint64_t base;
    uint16_t limit;
};

struct processor {
    uint64_t registers[GENERAL_REGISTERS];
    uint64_t rip, rflags;
    struct cached_segment segments[SEGMENT_REGISTERS];
    struct descriptor_table gdtr, idtr;
    uint64_t cr0, cr2, cr3, cr4, efer, dr6, dr7;
    uint8_t cpl;
};

/* Addresses are physical, and no access crosses a page. */
struct bus {
    /* These return false if the guest must not touch the address. */
    bool (*read)(uint64_t address, void *to, size_t size);
    bool (*write)(uint64_t address, const void *from, size_t size);
    /* Of 1, 2 or 4 bytes. */
    uint32_t (*in)(uint16_t port, unsigned size);
    void (*out)(uint16_t port, unsigned size, uint32_t value);
    /* As that many of them in turn, but faster. */
    void (*in_many)(uint16_t port, unsigned size, void *to, size_t count);
    void (*out_many)(uint16_t port, unsigned size, const void *from, size_t count);
};

/* An exception for the guest. That of a page fault has its address in `cr2`. */
struct exception {
    uint8_t vector;
    uint32_t error_code; /* if the vector has one */
};
