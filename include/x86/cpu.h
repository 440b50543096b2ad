/* System instructions as C functions, for 16-bit, 32-bit and 64-bit code. */
#pragma once

#include <stdint.h>
#include <x86/registers.h>

#define CPUID_VENDOR       0x00000000
#define CPUID_FEATURES     0x00000001
#define CPUID_MORE_FLAGS   0x00000007
#define CPUID_EXTENDED     0x80000000
#define CPUID_EXT_FEATURES 0x80000001
#define CPUID_BRAND        0x80000002

#define CPUID_EDX_TSC    (1U << 4)
#define CPUID_EDX_MSR    (1U << 5)
#define CPUID_EDX_PAE    (1U << 6)
#define CPUID_EDX_APIC   (1U << 9)
#define CPUID_EDX_MTRR   (1U << 12)
#define CPUID_EDX_PAT    (1U << 16)
#define CPUID_EDX_FXSR   (1U << 24)
#define CPUID_EDX_SSE    (1U << 25)
#define CPUID_ECX_VMX    (1U << 5)
#define CPUID_ECX_X2APIC (1U << 21)

#define CPUID_EXT_ECX_SVM (1U << 2)

struct cpuid {
    uint32_t eax, ebx, ecx, edx;
};

static inline struct cpuid cpuid_subleaf(uint32_t leaf, uint32_t subleaf)
{
    struct cpuid id;
    __asm__ volatile("cpuid"
                     : "=a"(id.eax), "=b"(id.ebx), "=c"(id.ecx), "=d"(id.edx)
                     : "a"(leaf), "c"(subleaf));
    return id;
}

static inline struct cpuid cpuid(uint32_t leaf)
{
    return cpuid_subleaf(leaf, 0);
}

static inline uint64_t read_msr(uint32_t msr)
{
    uint32_t low, high;
    __asm__ volatile("rdmsr" : "=a"(low), "=d"(high) : "c"(msr));
    return (uint64_t)high << 32 | low;
}

static inline void write_msr(uint32_t msr, uint64_t value)
{
    __asm__ volatile("wrmsr"
                     :
                     : "c"(msr), "a"((uint32_t)value), "d"((uint32_t)(value >> 32))
                     : "memory");
}

static inline uint64_t read_tsc(void)
{
    uint32_t low, high;
    __asm__ volatile("rdtsc" : "=a"(low), "=d"(high));
    return (uint64_t)high << 32 | low;
}

/* Defines read_cr0(), write_cr0() and so on. */
#define CONTROL_REGISTER(name)                                       \
    static inline uintptr_t read_##name(void)                        \
    {                                                                \
        uintptr_t value;                                             \
        __asm__ volatile("mov %%" #name ", %0" : "=r"(value));       \
        return value;                                                \
    }                                                                \
    static inline void write_##name(uintptr_t value)                 \
    {                                                                \
        __asm__ volatile("mov %0, %%" #name::"r"(value) : "memory"); \
    }

CONTROL_REGISTER(cr0)
CONTROL_REGISTER(cr2)
CONTROL_REGISTER(cr3)
CONTROL_REGISTER(cr4)
CONTROL_REGISTER(dr6)

/* The low half of CR0. Unlike read_cr0(), this is allowed in virtual-8086 mode. */
static inline uint16_t read_machine_status(void)
{
    uint16_t status;
    __asm__ volatile("smsw %0" : "=r"(status));
    return status;
}

static inline void disable_interrupts(void)
{
    __asm__ volatile("cli" ::: "memory");
}

static inline void enable_interrupts(void)
{
    __asm__ volatile("sti" ::: "memory");
}

static inline void empty_caches(void)
{
    __asm__ volatile("wbinvd" ::: "memory");
}

static inline void halt(void)
{
    __asm__ volatile("hlt" ::: "memory");
}

static inline void spin_hint(void)
{
    __asm__ volatile("pause" ::: "memory");
}
