/* BIOS and DOS calls and the interrupt vector table, for real and virtual-8086 mode. */
#pragma once

#include <hw/bda.h>
#include <stdint.h>
#include <x86/registers.h>

/* clang-format off */
struct real_registers {
    union { uint32_t edi; uint16_t di; };
    union { uint32_t esi; uint16_t si; };
    union { uint32_t ebp; uint16_t bp; };
    uint32_t unused; /* PUSHAD's slot for ESP */
    union { uint32_t ebx; uint16_t bx; struct { uint8_t bl, bh; }; };
    union { uint32_t edx; uint16_t dx; struct { uint8_t dl, dh; }; };
    union { uint32_t ecx; uint16_t cx; struct { uint8_t cl, ch; }; };
    union { uint32_t eax; uint16_t ax; struct { uint8_t al, ah; }; };
    uint16_t es, ds; /* as given, even 0: pass program_segment() with your own buffers */
    uint16_t flags;  /* the arithmetic flags go in, all flags come out */
};
/* clang-format on */

/* Loads the registers, executes INT, and stores them back. Returns the carry flag. */
_Bool real_interrupt(uint8_t vector, struct real_registers *registers);

struct far_pointer real_vector(uint8_t vector);
void real_set_vector(uint8_t vector, struct far_pointer handler);
