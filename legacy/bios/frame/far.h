/* Memory outside the segment that the C code lives in. */
#pragma once

#include <hw/bda.h>
#include <hw/memory_map.h>
#include <stdbool.h>
#include <stdint.h>

uint8_t far_read8(uint16_t segment, uint16_t offset);
uint16_t far_read16(uint16_t segment, uint16_t offset);
void far_write8(uint16_t segment, uint16_t offset, uint8_t value);
void far_write16(uint16_t segment, uint16_t offset, uint16_t value);

/* Copy between a caller's buffer and ours. */
void far_read(void *to, uint16_t segment, uint16_t offset, uint16_t size);
void far_write(uint16_t segment, uint16_t offset, const void *from, uint16_t size);

void far_copy(struct far_pointer to, struct far_pointer from, uint16_t size);

void far_fill(struct far_pointer to, uint16_t word, uint16_t count);

void *memcpy(void *to, const void *from, __SIZE_TYPE__ size);
void *memset(void *to, int value, __SIZE_TYPE__ size);

static inline uint16_t own_segment(void)
{
    uint16_t segment;
    __asm__("mov %%cs, %0" : "=r"(segment));
    return segment;
}

static inline bool is_in_rom(void)
{
    return own_segment() == SYSTEM_ROM >> PARAGRAPH_SHIFT;
}

static inline uint32_t linear(uint16_t segment, uint16_t offset)
{
    return ((uint32_t)segment << PARAGRAPH_SHIFT) + offset;
}

static inline uint32_t linear_of(const void *ours)
{
    return linear(own_segment(), 0) + (uintptr_t)ours;
}

/* For an address in the first megabyte. */
static inline struct far_pointer far_pointer_at(uint32_t address)
{
    return (struct far_pointer){address % (1 << PARAGRAPH_SHIFT), address >> PARAGRAPH_SHIFT};
}

static inline struct far_pointer far_pointer_to(const void *ours)
{
    return (struct far_pointer){(uintptr_t)ours, own_segment()};
}
