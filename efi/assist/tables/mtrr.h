/* The memory type range registers. EPT overrules them, so its entries must say the same. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define FIRST_MTRR           0x200 /* their MSRs lie between these two */
#define LAST_MTRR            0x2ff
#define MTRR_FIXED_REGISTERS 11
#define MAX_VARIABLE_MTRRS   32

enum memory_type {
    TYPE_UNCACHED = 0,
    TYPE_WRITE_COMBINING = 1,
    TYPE_WRITE_THROUGH = 4,
    TYPE_WRITE_BACK = 6,
    TYPE_MIXED = 0xff,
};

struct mtrrs {
    uint64_t default_type;
    uint64_t fixed[MTRR_FIXED_REGISTERS];
    struct {
        uint64_t base, mask;
    } variable[MAX_VARIABLE_MTRRS];
    unsigned variable_count;
};

void mtrrs_read(struct mtrrs *mtrrs, uint64_t (*read_msr)(uint32_t msr));

/* Of a block whose size is a power of two, at least a page, and which is aligned to it. */
enum memory_type mtrr_type(const struct mtrrs *mtrrs, uint64_t start, uint64_t size);

/* Where one is kept. NULL for another MSR. */
uint64_t *mtrr_register(struct mtrrs *mtrrs, uint32_t msr);

/* To one that has such a place. Returns false if the value names no type, and so faults. */
bool mtrr_write(struct mtrrs *mtrrs, uint32_t msr, uint64_t value);
