/*
 * The fixed-range MTRRs, which give the first megabyte its cache types. On AMD's processors they
 * also say what is RAM (AMD64 manual, volume 2, "Extended Fixed-Range MTRR Type-Field Encodings").
 */
#pragma once

#include <stdint.h>

#define MSR_FIXED_A0000  0x259 /* a byte for each 16 KiB */
#define MSR_FIXED_C0000  0x268 /* a byte for each 4 KiB, and so on in the next seven */
#define MSR_DEFAULT_TYPE 0x2ff
#define MSR_SYSCFG       0xc0010010

#define FIXED_RANGES_ON    0xc00        /* E and FE, in MSR_DEFAULT_TYPE */
#define DRAM_BITS_COUNT    (1ULL << 18) /* MtrrFixDramEn, in MSR_SYSCFG */
#define DRAM_BITS_WRITABLE (1ULL << 19) /* MtrrFixDramModEn */

/* For all eight ranges of a register. */
#define FIXED_TYPE_BITS     0x0707070707070707ULL
#define FIXED_WRITE_BACK    0x0606060606060606ULL
#define READ_AND_WRITE_DRAM 0x1818181818181818ULL /* RdMem and WrMem */

/* The processor, so that a model can take its place in a test. */
struct msr_access {
    uint64_t (*read)(uint32_t msr);
    void (*write)(uint32_t msr, uint64_t value);
};
