/*
 * A second processor that works for the resident part. It is hidden from nobody: an operating
 * system that sends it INIT has it.
 */
#pragma once

#include <x86/descriptor.h>

#include "acpi/tables.h"
#include "firmware/firmware.h"

/* Through the firmware, and so before the exit. Returns when all are done. */
void run_on_other_cpus(void(EFIAPI *function)(void *), void *argument);

/* Gives its APIC ID. Returns false if there is only one processor. */
bool second_cpu_choose(const struct acpi_facts *acpi, uint32_t *id);

/* Tells a firmware that stays not to count on it. */
void second_cpu_reserve(uint32_t id);

/* Runs a function there, under the resident part's tables. Returns false if it did not start. */
bool second_cpu_start(uint32_t id, const struct table_register *gdtr, void (*function)(void));

/* For that function: works and halts in turn. */
_Noreturn void second_cpu_repeat(void (*work)(void), uint32_t rest_in_microseconds);
