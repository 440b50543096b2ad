/* Intel's 82093AA datasheet. */
#include "resident/chips/io_apic.h"

#include <hw/apic.h>

#include "resident/chips/mmio.h"

#define IOREGSEL            0x00
#define IOWIN               0x10
#define IOAPICVER           0x01
#define IOREDTBL(pin)       (0x10 + 2 * (pin))
#define LAST_PIN(version)   ((version) >> 16 & 0xff) /* "Maximum Redirection Entry" */
#define DELIVER_TO_THE_IDLE 0x100                    /* "lowest priority" */

static uint32_t read_register(uint64_t io_apic, unsigned index)
{
    mmio_write(io_apic + IOREGSEL, index);
    return mmio_read(io_apic + IOWIN);
}

static void write_register(uint64_t io_apic, unsigned index, uint32_t value)
{
    mmio_write(io_apic + IOREGSEL, index);
    mmio_write(io_apic + IOWIN, value);
}

static void mask(uint64_t io_apic)
{
    uint32_t version = read_register(io_apic, IOAPICVER);

    for (unsigned pin = 0; version != UINT32_MAX && pin <= LAST_PIN(version); pin++) {
        uint32_t entry = read_register(io_apic, IOREDTBL(pin));
        /* Some boards wire the 8259s through here. */
        if (!(entry & APIC_LVT_MASKED) && (entry & APIC_DELIVERY_MASK) != APIC_DELIVER_EXTINT)
            mmio_write(io_apic + IOWIN, entry | APIC_LVT_MASKED);
    }
}

void io_apics_mask(const struct acpi_facts *acpi)
{
    for (size_t i = 0; i < acpi->io_apic_count; i++)
        mask(acpi->io_apics[i]);
}

uint8_t io_apic_version(uint64_t io_apic)
{
    return read_register(io_apic, IOAPICVER);
}

void io_apics_visit(const struct acpi_facts *acpi, unsigned first_input,
                    uint64_t (*change)(uint32_t entry))
{
    for (size_t unit = 0; unit < acpi->io_apic_count; unit++) {
        uint64_t io_apic = acpi->io_apics[unit];
        uint32_t selected = mmio_read(io_apic + IOREGSEL),
                 version = read_register(io_apic, IOAPICVER);

        for (unsigned pin = 0; version != UINT32_MAX && pin <= LAST_PIN(version); pin++) {
            uint64_t entry = acpi->io_apic_first_inputs[unit] + pin < first_input
                                 ? 0
                                 : change(read_register(io_apic, IOREDTBL(pin)));

            if (entry) {
                write_register(io_apic, IOREDTBL(pin) + 1, entry >> 32);
                write_register(io_apic, IOREDTBL(pin), entry);
            }
        }
        mmio_write(io_apic + IOREGSEL, selected);
    }
}

uint8_t io_apic_vector_of(const struct acpi_facts *acpi, unsigned irq)
{
    const struct irq_override *override = &acpi->irq_overrides[irq];
    size_t unit = 0;

    while (unit < acpi->io_apic_count && acpi->io_apic_first_inputs[unit])
        unit++;
    if (unit == acpi->io_apic_count)
        return 0;

    /* The payload may be between its own two accesses. */
    uint64_t io_apic = acpi->io_apics[unit];
    uint32_t selected = mmio_read(io_apic + IOREGSEL);
    uint32_t entry = read_register(io_apic, IOREDTBL(override->present ? override->input : irq));

    mmio_write(io_apic + IOREGSEL, selected);
    return entry & APIC_LVT_MASKED || (entry & APIC_DELIVERY_MASK) > DELIVER_TO_THE_IDLE ? 0
                                                                                         : entry;
}
