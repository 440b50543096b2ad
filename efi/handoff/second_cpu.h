/*
 * A second processor that works for the resident part. It is hidden from nobody: an operating
 * system that sends it INIT has it.
 */
#pragma once

#include <x86/descriptor.h>

#include "acpi/tables.h"
#include "resident/cpu.h"

#define SECOND_CPU_STACK_SIZE 0x4000
#define HALTED_STACK_SIZE     0x400
#define SECOND_CPU_VECTORS    0x40

struct second_cpu_memory {
    uint8_t stack[SECOND_CPU_STACK_SIZE];
    uint8_t halted_stack[HALTED_STACK_SIZE]; /* shared, and of use only to an NMI */
    struct native_gate idt[SECOND_CPU_VECTORS];
};

extern struct second_cpu_memory *second_cpu_memory;

/* Runs a function there, under the resident part's tables. Returns false if it did not start. */
bool second_cpu_start(uint32_t id, const struct table_register *gdtr, void (*function)(void));

/* After the exit, while this processor is still in x2APIC mode. They stay halted. */
void other_cpus_leave_x2apic_mode(const struct acpi_facts *acpi, const struct table_register *gdtr);

/* For that function: works and halts in turn. */
_Noreturn void second_cpu_repeat(void (*work)(void), uint32_t rest_in_microseconds);
