#include "rom/describe.h"

#include <x86/cpu.h>

#include "firmware/allocate.h"
#include "firmware/firmware.h"
#include "machine/io_apic.h"
#include "resident/apic.h"
#include "text/bytes.h"

struct smbios keep_smbios(void)
{
    struct smbios smbios;
    void *copy;

    if ((!smbios_read(configuration_table((EFI_GUID)SMBIOS3_TABLE_GUID), &smbios) &&
         !smbios_read(configuration_table((EFI_GUID)SMBIOS_TABLE_GUID), &smbios)) ||
        !(copy = allocate_kept(smbios.size)))
        return (struct smbios){0};
    smbios.structures = memcpy(copy, smbios.structures, smbios.size);
    smbios.address = address_of(copy);
    return smbios;
}

struct mp_machine describe_processors(const struct machine *machine)
{
    const struct acpi_facts *acpi = &machine->acpi;

    if (!apic_is_enabled() || !acpi->io_apic_count)
        return (struct mp_machine){.acpi = acpi};
    return (struct mp_machine){
        .cpus = acpi->cpus,
        .cpu_count = acpi->cpu_count,
        .boot_cpu = apic_id(),
        .apic_version = apic_read(APIC_VERSION),
        .io_apic_version = io_apic_version(acpi->io_apics[0]),
        .last_pci_bus = machine->hardware.last_pci_bus,
        .apic = apic_base() & APIC_BASE_ADDRESS,
        .signature = cpuid(CPUID_FEATURES).eax,
        .features = cpuid(CPUID_FEATURES).edx,
        .acpi = acpi,
    };
}
