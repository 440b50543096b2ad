/* Asks the machine what the tables are to say. */
#pragma once

#include "machine/machine.h"
#include "rom/tables/mp_table.h"
#include "rom/tables/smbios.h"

/* Before the exit: keeps a copy, since the firmware's may be freed or lie above 4 GiB. */
struct smbios keep_smbios(void);

/* With every processor that ACPI lists, or none if the local APIC is off. */
struct mp_machine describe_processors(const struct machine *machine);
