/* Any memory below 4 GiB, from real mode or virtual-8086 mode. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <x86/cpu.h>

/* BIOS code never runs in protected mode proper, so PE can only mean a V86 monitor. */
static inline bool in_virtual_8086(void)
{
    return read_machine_status() & CR0_PE;
}

/*
 * Copies upwards between linear addresses, leaving A20 and the segment limits as they were. In
 * virtual-8086 mode high memory takes the monitor's int 15h AH=87h, and an even size; returns
 * false if the monitor refuses. So the BIOS's own AH=87h must refuse in that mode without coming
 * here, or to an overlay: a monitor that does not serve the call passes it back.
 */
bool copy_linear(uint32_t to, uint32_t from, uint32_t size);

/* int 15h AH=87h, which takes this at ES:SI. */
#define BLOCK_MOVE 0x87
struct block_move {
    uint64_t unused[2];
    uint64_t source;
    uint64_t destination;
    uint64_t for_the_bios[2];
};

bool a20_is_on(void);

/* Returns false if the gate did not follow. Many machines cannot turn it off. */
bool a20_set(bool on);

/* Turns it on. Returns true if it was off, and so is to be turned off again. */
static inline bool a20_open(void)
{
    return !a20_is_on() && a20_set(true);
}
