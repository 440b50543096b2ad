/* A processor in each mode, and a bus with some memory that takes note of every access. */
#pragma once

#include <x86/descriptor.h>
#include <x86/exception.h>
#include <x86/registers.h>

#include "assist/x86/emulate.h"

#define BUS_MEMORY_SIZE 0xc0000
#define FAKE_CODE       0x30000
#define MOST_ACCESSES   0x2100

#define STATUS_FLAGS (FLAG_CF | FLAG_PF | FLAG_AF | FLAG_ZF | FLAG_SF | FLAG_OF)

enum fake_mode {
    REAL,
    VIRTUAL_8086,
    PROTECTED_16,
    PROTECTED_32,
    COMPATIBILITY,
    LONG_64,
    FAKE_MODES
};

struct bus_access {
    char kind; /* r, w, i or o */
    uint64_t address;
    size_t size;
};

extern uint8_t bus_memory[BUS_MEMORY_SIZE];
extern const struct bus fake_bus;

/* The first accesses since `count` was cleared, less the reads of the page at FAKE_CODE. */
extern struct bus_log {
    size_t count;
    struct bus_access accesses[MOST_ACCESSES];
    uint32_t ports; /* depends on all that went in and out; and IN reads it */
} bus_log;

void note_access(struct bus_log *log, char kind, uint64_t address, size_t size);
uint32_t note_port(struct bus_log *log, char kind, uint16_t port, unsigned size, uint32_t value);

/* As in "r2:1000 o2:1f0": kind, size and address, in hexadecimal. */
const char *logged_accesses(const struct bus_log *log);

uint32_t rights_of(struct segment segment);

/* CS:RIP is at FAKE_CODE, and the other segments start at 0. Paging is off, even in long mode. */
struct processor fake_processor(enum fake_mode mode);

uint64_t fake_get(uint64_t address, size_t size);
void fake_put(uint64_t address, size_t size, uint64_t value);

/* Aborts unless the state passes the checks that VT-x makes on an unrestricted guest's segments. */
void require_enterable(const struct processor *cpu);
