/* A card is listed at its IRQ's input. Its own, from 16 up, is known only to ACPI's byte code. */
#include "handoff/tables/mp_table.h"

#include <hw/pic.h>

#include "handoff/tables/mp_records.h"
#include "numbers.h"
#include "text/bytes.h"
#include "text/checksum.h"

#define LINT0          0
#define LINT1          1
#define LINTS          2
#define LEVEL_AND_HIGH 0x0d /* an entry's flags */
/* Enough to tell PCI's numbers from the ISA bus's, without filling an EBDA. */
#define MOST_PCI_BUSES 16

struct entries {
    uint8_t *next, *end;
    uint16_t count;
};

static void add(struct entries *entries, const void *entry, size_t size)
{
    memcpy(entries->next, entry, size);
    entries->next += size;
    entries->count++;
}

static void add_cpu(struct entries *entries, const struct mp_machine *machine, uint8_t id)
{
    struct mp_cpu cpu = {MP_CPU,
                         id,
                         machine->apic_version,
                         MP_ENABLED | (id == machine->boot_cpu ? MP_BOOT_CPU : 0),
                         machine->signature,
                         machine->features,
                         0};

    add(entries, &cpu, sizeof(cpu));
}

static bool is_taken(const struct acpi_facts *acpi, uint32_t input)
{
    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        if (acpi->irq_overrides[irq].present && acpi->irq_overrides[irq].input == input)
            return true;
    return false;
}

static void add_at_input(struct entries *entries, const struct acpi_facts *acpi,
                         struct mp_interrupt entry, uint8_t irq)
{
    const struct irq_override *override = &acpi->irq_overrides[irq];
    uint32_t input = override->present ? override->input : irq, nearest = UINT8_MAX;

    for (size_t i = 0; i < acpi->io_apic_count; i++) {
        if (input - acpi->io_apic_first_inputs[i] < nearest) {
            entry.pin = nearest = input - acpi->io_apic_first_inputs[i];
            entry.apic = acpi->io_apic_ids[i];
        }
    }
    if (nearest != UINT8_MAX)
        add(entries, &entry, sizeof(entry));
}

static void add_irq(struct entries *entries, const struct mp_machine *machine, uint8_t bus,
                    uint8_t irq)
{
    const struct acpi_facts *acpi = machine->acpi;
    const struct irq_override *override = &acpi->irq_overrides[irq];
    bool is_cards = machine->cards && cards_irqs(machine->cards) >> irq & 1;

    if (override->present || (irq != IRQ_CASCADE && !is_taken(acpi, irq)))
        add_at_input(entries, acpi,
                     (struct mp_interrupt){MP_IO_INTERRUPT, MP_INT,
                                           is_cards ? LEVEL_AND_HIGH : override->flags, bus, irq, 0,
                                           0},
                     irq);
}

static uint8_t source_of(const struct card *card)
{
    return card->place / PCI_FUNCTIONS % PCI_DEVICES * PCI_PINS + card->pin - 1;
}

static bool shares_an_earlier_pin(const struct cards *cards, const struct card *card)
{
    for (const struct card *other = cards->each; other < card; other++)
        if (other->irq && other->place / PCI_FUNCTIONS == card->place / PCI_FUNCTIONS &&
            other->pin == card->pin)
            return true;
    return false;
}

static void add_cards(struct entries *entries, const struct mp_machine *machine, size_t pci_buses)
{
    FOR_EACH_CARD (card, machine->cards) {
        uint8_t bus = PCI_BUS_OF(card->place);

        if (card->irq && bus < pci_buses && !shares_an_earlier_pin(machine->cards, card) &&
            entries->next + (LINTS + 1) * sizeof(struct mp_interrupt) <= entries->end)
            add_at_input(entries, machine->acpi,
                         (struct mp_interrupt){MP_IO_INTERRUPT, MP_INT, LEVEL_AND_HIGH, bus,
                                               source_of(card), 0, 0},
                         card->irq);
    }
}

/* A PCI bus's ID is its number, so the ISA bus comes after the last. */
static void add_board(struct entries *entries, const struct mp_machine *machine, size_t pci_buses)
{
    const struct acpi_facts *acpi = machine->acpi;
    uint8_t isa = lesser(machine->last_pci_bus + 1, UINT8_MAX);
    const struct mp_interrupt local[LINTS] = {
        {MP_LOCAL_INTERRUPT, MP_EXTINT, 0, isa, 0, machine->boot_cpu, LINT0},
        {MP_LOCAL_INTERRUPT, MP_NMI, 0, isa, 0, MP_ALL_APICS, LINT1},
    };

    for (size_t bus = 0; bus < pci_buses; bus++)
        add(entries, &(struct mp_bus){MP_BUS, bus, "PCI   "}, sizeof(struct mp_bus));
    add(entries, &(struct mp_bus){MP_BUS, isa, "ISA   "}, sizeof(struct mp_bus));
    for (size_t i = 0; i < acpi->io_apic_count; i++)
        add(entries,
            &(struct mp_io_apic){MP_IO_APIC, acpi->io_apic_ids[i], machine->io_apic_version,
                                 MP_ENABLED, acpi->io_apics[i]},
            sizeof(struct mp_io_apic));
    for (unsigned irq = 0; irq < ISA_IRQS; irq++)
        add_irq(entries, machine, isa, irq);
    if (machine->cards)
        add_cards(entries, machine, pci_buses);
    for (unsigned i = 0; i < LINTS; i++)
        add(entries, &local[i], sizeof(*local));
}

size_t mp_table_write(uint8_t *to, uint32_t address, size_t room, const struct mp_machine *machine)
{
    struct mp_pointer *pointer = (struct mp_pointer *)to;
    struct mp_header *header = (struct mp_header *)(pointer + 1);
    struct entries entries = {(uint8_t *)(header + 1), to + room, 0};
    size_t pci_buses = lesser(machine->last_pci_bus + 1, MOST_PCI_BUSES);
    size_t without_cpus = sizeof(*pointer) + sizeof(*header) +
                          (pci_buses + 1) * sizeof(struct mp_bus) +
                          machine->acpi->io_apic_count * sizeof(struct mp_io_apic) +
                          (ISA_IRQS + LINTS) * sizeof(struct mp_interrupt);

    if (!machine->cpu_count || !machine->acpi->io_apic_count ||
        room < without_cpus + sizeof(struct mp_cpu))
        return 0;

    size_t most_cpus = (room - without_cpus) / sizeof(struct mp_cpu);
    add_cpu(&entries, machine, machine->boot_cpu);
    for (size_t i = 0; i < machine->cpu_count && entries.count < most_cpus; i++)
        if (machine->cpus[i] != machine->boot_cpu && machine->cpus[i] != MP_ALL_APICS)
            add_cpu(&entries, machine, machine->cpus[i]);
    add_board(&entries, machine, pci_buses);

    *header = (struct mp_header){.signature = "PCMP",
                                 .size = entries.next - (uint8_t *)header,
                                 .revision = MP_REVISION,
                                 .maker = "DOWNSHFT",
                                 .product = "FROM ACPI   ",
                                 .entry_count = entries.count,
                                 .apic = machine->apic};
    header->checksum = checksum(header, header->size);
    *pointer = (struct mp_pointer){"_MP_", address + sizeof(*pointer), 1, MP_REVISION, 0, {0}};
    pointer->checksum = checksum(pointer, sizeof(*pointer));
    return entries.next - to;
}
