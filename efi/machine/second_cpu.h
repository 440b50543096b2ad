/*
 * A second processor that works for the resident part. It is hidden from nobody: an operating
 * system that sends it INIT has it.
 */
#pragma once

#include <x86/descriptor.h>

#include "acpi/tables.h"
#include "firmware/firmware.h"
#include "settings/settings.h"

/* Through the firmware, and so before the exit. Returns when all are done. */
void run_on_other_cpus(void(EFIAPI *function)(void *), void *argument);

/* Before the exit, if any other processor is to start. False if out of memory. */
bool second_cpu_allocate(void);

/* Gives its APIC ID. Returns false if there is no other processor, or none that was picked. */
bool second_cpu_choose(const struct acpi_facts *acpi, struct pick pick, uint32_t *id);

/* Tells a firmware that stays not to count on it. */
void second_cpu_reserve(uint32_t id);

/* Runs a function there, under the resident part's tables. Returns false if it did not start. */
bool second_cpu_start(uint32_t id, const struct table_register *gdtr, void (*function)(void));

/* After the exit, while this processor is still in x2APIC mode. They stay halted. */
void other_cpus_leave_x2apic_mode(const struct acpi_facts *acpi, const struct table_register *gdtr);

/* For that function: works and halts in turn. */
_Noreturn void second_cpu_repeat(void (*work)(void), uint32_t rest_in_microseconds);
