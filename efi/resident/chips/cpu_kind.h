/* Whose processor this is, by the first four letters of the names that CPUID gives. */
#pragma once

#include <stdbool.h>
#include <x86/cpu.h>

#define CPUID_ECX_HYPERVISOR  (1U << 31)
#define CPUID_HYPERVISOR_NAME 0x40000000

#define AMD_NAME_START   0x68747541 /* "AuthenticAMD" */
#define INTEL_NAME_START 0x756e6547 /* "GenuineIntel" */
#define TCG_NAME_START   0x54474354 /* "TCGTCGTCGTCG" */

static inline bool has_hypervisor(void)
{
    return cpuid(CPUID_FEATURES).ecx & CPUID_ECX_HYPERVISOR;
}

/* A hypervisor need not have AMD's registers, and decides for itself what is RAM. */
static inline bool is_bare_amd(void)
{
    return cpuid(CPUID_VENDOR).ebx == AMD_NAME_START && !has_hypervisor();
}

/* Under a hypervisor, the processor says nothing of the chipset. */
static inline bool is_bare_intel(void)
{
    return cpuid(CPUID_VENDOR).ebx == INTEL_NAME_START && !has_hypervisor();
}

/* QEMU without KVM. */
static inline bool is_qemu_tcg(void)
{
    return has_hypervisor() && cpuid(CPUID_HYPERVISOR_NAME).ebx == TCG_NAME_START;
}
