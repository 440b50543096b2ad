/* Whether the payload can have the xAPIC mode that a BIOS would leave it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The processor, so that a model can take its place in a test. */
struct cpu_access {
    uint32_t (*cpuid_edx)(uint32_t leaf); /* 0 for a leaf that it lacks */
    uint64_t (*read_msr)(uint32_t msr);
};

enum x2apic_state {
    X2APIC_OFF,
    X2APIC_CAN_LEAVE,
    X2APIC_LOCKED,      /* leaving would raise #GP */
    X2APIC_ID_TOO_HIGH, /* xAPIC mode cannot name this processor */
};

enum x2apic_state x2apic_state(const struct cpu_access *cpu);
