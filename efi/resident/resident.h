/* The part of the loader that stays, in the firmware's CPU mode, to serve the BIOS's upcalls. */
#pragma once

#include <contract/handoff.h>
#include <efi.h>

#include "resident/cpu.h"

struct fault {
    unsigned vector;
    uintptr_t error_code;
    uintptr_t address;
};

struct resident {
    struct cpu_state cpu;
    EFI_RUNTIME_SERVICES *runtime_services;
    bool has_sleep_port; /* with which the BIOS can switch the power off itself */
    void (*on_fault)(const struct fault *fault); /* does not return */

    void (*on_interrupt)(uint8_t vector); /* optional; NMIs too */

    /* The way down. */
    struct table_register switch_idtr;
    uint16_t bios_segment;
    uint16_t come_down;
};

extern struct resident resident;
extern const char resident_entry[];

/* In the resident part's IDT. Returns the gate that was there. */
struct native_gate resident_set_gate(uint8_t vector, struct native_gate gate);

/* Carries out an upcall (contract/upcall.h), and returns its result. */
uint32_t resident_serve(uint32_t function, uint32_t argument);

/* Goes to the BIOS: to its start the first time, and after that back to its upcall. */
_Noreturn void resident_descend(uint32_t result);
