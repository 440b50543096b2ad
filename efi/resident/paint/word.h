/* The widest access there is without the vector registers, which are the payload's. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef uintptr_t __attribute__((may_alias, aligned(1))) word;
typedef uint32_t __attribute__((may_alias, aligned(1))) unaligned_pixel;

/* The busiest loops are unrolled this far. */
#define WORDS_PER_STEP 4

/* Of bytes, units or pixels. An `end` of 0 stands for none. */
struct span {
    uint32_t first, end;
};

void span_include(struct span *span, struct span more);

/* How many bytes, in whole words, a copy still has right. */
size_t skip_unchanged(const uint8_t *copy, const volatile uint8_t *original, size_t size);

/* Brings a copy up to date, and says which part of it that changed, to the nearest word. */
struct span copy_changes(void *copy, const volatile void *original, uint32_t size);
