#include "loader/machine/machine.h"

#include <downshift/extension.h>
#include <hw/pic.h>
#include <hw/ps2.h>
#include <x86/cpu.h>

#include "loader/firmware/pci.h"
#include "loader/machine/calibration.h"
#include "loader/machine/clock.h"
#include "loader/machine/serial.h"
#include "loader/machine/x2apic.h"
#include "resident/chips/apic.h"
#include "resident/chips/stopwatch.h"
#include "resident/cpu.h"
#include "resident/notices.h"
#include "text/unicode.h"
#include "uefi/firmware.h"

#define VENDOR_ROOM  64
#define BRAND_LEAVES 3

static void describe_firmware_and_cpu(void)
{
    char vendor[VENDOR_ROOM];
    struct cpuid brand[BRAND_LEAVES + 1] = {0};

    utf16_to_utf8(vendor, sizeof(vendor), system_table->FirmwareVendor, VENDOR_ROOM);
    detail("firmware: %s %Xh, UEFI %u.%u, %u-bit; loader at %llXh", vendor,
           system_table->FirmwareRevision, system_table->Hdr.Revision >> 16,
           (uint16_t)system_table->Hdr.Revision / 10, IS_64_BIT ? 64 : 32,
           (unsigned long long)(uintptr_t)loaded_image->ImageBase);

    for (unsigned i = 0; i < BRAND_LEAVES && cpuid(CPUID_EXTENDED).eax >= CPUID_BRAND + i; i++)
        brand[i] = cpuid(CPUID_BRAND + i);
    detail("CPU: %s; CR0=%lX CR4=%lX", (const char *)brand, (unsigned long)read_cr0(),
           (unsigned long)read_cr4());
}

static void describe_cpus(const struct acpi_facts *acpi)
{
    char ids[MAX_CPUS * sizeof(" 254")] = "";
    size_t length = 0;

    for (size_t i = 0; i < acpi->cpu_count; i++)
        length += format_text(ids + length, sizeof(ids) - length, " %u", acpi->cpus[i]);
    detail("APIC IDs:%s", ids);
}

static void read_acpi(struct machine *machine)
{
    struct acpi_facts *acpi = &machine->acpi;
    const void *rsdp = configuration_table((EFI_GUID)ACPI_20_TABLE_GUID);

    acpi_read(rsdp ? rsdp : configuration_table((EFI_GUID)ACPI_TABLE_GUID), acpi);
    if (!acpi->rsdp_size) {
        detail("ACPI: no tables");
        return;
    }
    detail("ACPI: %zu CPU, %zu I/O APIC, %zu IOMMU, HPET at %llXh, power-off port %Xh",
           acpi->cpu_count + acpi->high_cpu_count, acpi->io_apic_count,
           acpi->intel_iommu_count + acpi->amd_iommu_count, (unsigned long long)acpi->hpet,
           acpi->sleep_port);
    describe_cpus(acpi);
    machine->hardware.sleep_port = acpi->sleep_port;
    machine->hardware.sleep_value = acpi->sleep_value;
}

/* The mask register is the one that can be read back. */
static bool pic_answers(void)
{
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    uint8_t masks = inb(PIC_MASTER_DATA), pattern = UINT8_MAX ^ 1 << IRQ_CASCADE;

    outb(PIC_MASTER_DATA, pattern);
    bool answers = inb(PIC_MASTER_DATA) == pattern;
    outb(PIC_MASTER_DATA, masks);
    boot_services->RestoreTPL(previous);
    return answers;
}

bool machine_survey(const struct settings *settings, struct machine *machine,
                    struct problem *problem)
{
    struct hardware *hardware = &machine->hardware;

    describe_firmware_and_cpu();
    read_acpi(machine);
    if (!serial_start(settings, machine->acpi.console_port, &hardware->serial_port, problem))
        return false;
    stopwatch_calibrate();
    hardware->cycle_time = stopwatch_cycle_time();
    hardware->has_pic = pic_answers();
    hardware->has_8042 = inb(PS2_STATUS) != PORT_FLOATING;
    hardware->last_pci_bus = pci_last_bus();
    return clock_survey(settings->clock, machine, problem);
}

static uint32_t cpuid_edx(uint32_t leaf)
{
    return leaf <= cpuid(CPUID_VENDOR).eax ? cpuid(leaf).edx : 0;
}

void machine_plan(struct machine *machine, bool firmware_kept, bool is_assisted)
{
    static const char *const descriptions[] = {
        [X2APIC_OFF] = "xAPIC mode",
        [X2APIC_CAN_LEAVE] = "x2APIC mode",
        [X2APIC_LOCKED] = "x2APIC mode, locked",
        [X2APIC_ID_TOO_HIGH] = "x2APIC mode, with an ID past 254",
    };
    struct hardware *hardware = &machine->hardware;
    enum x2apic_state state = x2apic_state(&(struct cpu_access){cpuid_edx, read_msr});

    if (!hardware->has_pic && !is_assisted)
        announce("no 8259 interrupt controller: devices cannot raise IRQs");
    if (!hardware->has_8042 && !is_assisted)
        announce("no 8042 controller: there is no PS/2 keyboard or mouse");
    /* All processors must be in one mode. */
    if (state == X2APIC_CAN_LEAVE && machine->acpi.high_cpu_count)
        state = X2APIC_ID_TOO_HIGH;
    machine->leave_x2apic = state == X2APIC_CAN_LEAVE && !firmware_kept;
    detail("local APIC: %s%s", apic_is_enabled() ? descriptions[state] : "none",
           machine->leave_x2apic ? ", going back to xAPIC" : "");

    bool stays_x2apic = state != X2APIC_OFF && !machine->leave_x2apic;
    hardware->apic = stays_x2apic ? 0 : apic_base() & APIC_BASE_ADDRESS;
    hardware->clock =
        is_assisted && !machine->has_pit ? DOWNSHIFT_CLOCK_NONE : clock_choose(machine);
    hardware->apic_needed =
        stays_x2apic || firmware_kept || hardware->clock == DOWNSHIFT_CLOCK_APIC;
}
