#pragma once

#include <stdbool.h>
#include <x86/cpu.h>

#define AMD_VENDOR_START     0x68747541 /* "AuthenticAMD" */
#define CPUID_ECX_HYPERVISOR (1U << 31)

/* A hypervisor need not have AMD's registers, and decides for itself what is RAM. */
static inline bool is_bare_amd(void)
{
    return cpuid(CPUID_VENDOR).ebx == AMD_VENDOR_START &&
           !(cpuid(CPUID_FEATURES).ecx & CPUID_ECX_HYPERVISOR);
}
