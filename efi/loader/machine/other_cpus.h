/* The other processors, while the firmware has them. */
#pragma once

#include "acpi/tables.h"
#include "plan/settings.h"
#include "uefi/firmware.h"

/* Returns when all are done. */
void run_on_other_cpus(void(EFIAPI *function)(void *), void *argument);

/* If any other processor is to start. False if out of memory. */
bool second_cpu_allocate(void);

/* Gives its APIC ID. Returns false if there is no other processor, or none that was picked. */
bool second_cpu_choose(const struct acpi_facts *acpi, struct pick pick, uint32_t *id);

/* Tells a firmware that stays not to count on it. */
void second_cpu_reserve(uint32_t id);
