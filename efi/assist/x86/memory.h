/*
 * From segment and offset to a linear address, and from there to the bus. Finding a place raises
 * every exception that an access could, so an instruction can ask first and act afterwards.
 */
#pragma once

#include "assist/x86/step.h"

/* Type bits of a code or data segment, in `rights`. */
#define RIGHTS_WRITABLE    (1U << 9)  /* W */
#define RIGHTS_READABLE    (1U << 9)  /* R, for code */
#define RIGHTS_EXPAND_DOWN (1U << 10) /* E */
#define RIGHTS_CONFORMING  (1U << 10) /* C, for code */
#define RIGHTS_CODE        (1U << 11)

enum access {
    ACCESS_READ = 0,
    ACCESS_WRITE = 1,
    ACCESS_FETCH = 2,
    ACCESS_SYSTEM = 4, /* to a descriptor table or a TSS: privileged in any ring */
    ACCESS_PROBE = 8,  /* sets no accessed or dirty bit */
};

/* At most a page's worth of bytes, which may lie in two pages. */
struct place {
    uint64_t physical[2];
    unsigned in_first_page;
};

static inline unsigned left_in_page(uint64_t address)
{
    return PAGE_SIZE - address % PAGE_SIZE;
}

uint64_t linear_of(const struct processor *cpu, enum segment_register segment, uint64_t offset);
bool segment_allows(const struct processor *cpu, enum segment_register segment, uint64_t offset,
                    unsigned size, enum access access);
uint64_t physical_of(struct step *step, uint64_t linear, enum access access);

struct place place_at_linear(struct step *step, uint64_t linear, unsigned size, enum access access);
/* For `count` elements of `size` bytes. */
struct place place_in_segment(struct step *step, enum segment_register segment, uint64_t offset,
                              unsigned size, unsigned count, enum access access);

/* `at` counts from the start of the place. */
void place_read(struct step *step, const struct place *place, unsigned at, void *to, unsigned size);
void place_write(struct step *step, const struct place *place, unsigned at, const void *from,
                 unsigned size);
uint64_t place_get(struct step *step, const struct place *place, unsigned at, unsigned size);
void place_put(struct step *step, const struct place *place, unsigned at, unsigned size,
               uint64_t value);

/* With ACCESS_WRITE, a read faults if the write that is to follow would. */
uint64_t memory_get(struct step *step, enum segment_register segment, uint64_t offset,
                    unsigned size, enum access access);
void memory_put(struct step *step, enum segment_register segment, uint64_t offset, unsigned size,
                uint64_t value);
