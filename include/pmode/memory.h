/* Memory beyond the program's own segment. A C pointer is an offset from that segment's base. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where DOS loaded the program: the real-mode value of CS, DS, ES and SS. */
uint16_t program_segment(void);

uint32_t linear_address(const volatile void *pointer);

/* Any of the 4 GiB. Past the program's 64 KiB, the pointer is good in protected mode only. */
void *pointer_to(uint32_t linear);

/* `segment` is a paragraph number in real and virtual-8086 mode, and a selector otherwise. */
uint8_t far_read8(uint16_t segment, uint32_t offset);
uint16_t far_read16(uint16_t segment, uint32_t offset);
uint32_t far_read32(uint16_t segment, uint32_t offset);
void far_write8(uint16_t segment, uint32_t offset, uint8_t value);
void far_write16(uint16_t segment, uint32_t offset, uint16_t value);
void far_write32(uint16_t segment, uint32_t offset, uint32_t value);
void far_read(void *to, uint16_t segment, uint32_t offset, size_t size);
void far_write(uint16_t segment, uint32_t offset, const void *from, size_t size);

/*
 * Takes zeroed 4 KiB pages from the conventional memory that DOS gave the program, for good.
 * Returns their linear address, or 0 if too few are left.
 */
uint32_t pages_allocate(unsigned count);

/* Real mode. a20_set() returns false if the gate did not follow; many cannot be turned off. */
bool a20_is_on(void);
bool a20_set(bool on);
