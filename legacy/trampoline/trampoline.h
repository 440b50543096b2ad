/* The trampoline, as the BIOS's C code calls it: from real mode, with A20 on. */
#pragma once

#include <hw/bda.h>
#include <stdint.h>

uint32_t go_up(uint32_t function, uint32_t argument);
void copy_flat(uint32_t to, uint32_t from, uint32_t size);
_Noreturn void start_protected(uint32_t eax, uint32_t ebx, uint32_t eip);
_Noreturn void start_linux(uint32_t parameters, uint32_t eip);
_Noreturn void start_spare(uint32_t entry, struct far_pointer place, uint8_t cause);
