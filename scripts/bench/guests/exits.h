/* What the assist takes from a guest. */
#pragma once

#include <contract/upcall.h>
#include <pmode/pmode.h>

/* Less those of the questions themselves. */
static inline uint32_t exits_since_last(enum exit_count which)
{
    static uint32_t last;
    uint32_t before = last;

    __asm__ volatile("cpuid"
                     : "=a"(last)
                     : "a"(UPCALL_CPUID_LEAF), "c"(UPCALL_COUNT_EXITS), "d"(which)
                     : "memory");
    return last - before - 1;
}

static inline uint32_t time_to_spin(uint32_t rounds)
{
    uint64_t start = read_tsc();

    __asm__ volatile("1: dec %0; jnz 1b" : "+r"(rounds));
    return read_tsc() - start;
}
