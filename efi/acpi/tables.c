/* Offsets are those of the PCI Firmware Specification, Intel's VT-d, AMD's IOMMU and Microsoft's
 * SPCR. */
#include "acpi/tables.h"

#include "acpi/layout.h"

#define MCFG_ENTRIES         44
#define MCFG_ENTRY_SIZE      16
#define MCFG_SEGMENT_AND_BUS 8 /* two bytes, and then the first bus */

#define IOMMU_ENTRIES 48
#define IOMMU_LENGTH  2
#define IOMMU_ADDRESS 8
#define DMAR_DRHD     0
#define IVHD_LEGACY   0x10
#define IVHD_FIXED    0x11
#define IVHD_MIXED    0x40

#define AML_PACKAGE          0x12 /* PackageOp */
#define AML_BYTE             0x0a /* BytePrefix */
#define AML_LENGTH_MORE      6    /* the top two bits count a length's further bytes */
#define SLEEP_TYPE_MAX       7
#define PM1_SLEEP_TYPE_SHIFT 10     /* SLP_TYPx */
#define PM1_SLEEP_ENABLE     0x2000 /* SLP_EN */

static uint64_t address_in(struct table table, size_t offset, unsigned space)
{
    bool matches = field(table, offset + ADDRESS_SPACE, 1) == space;

    return matches ? field(table, offset + ADDRESS_VALUE, sizeof(uint64_t)) : 0;
}

/* An entry's first word is its type in a DMAR, and its type below its flags in an IVRS. */
static bool is_drhd(uint16_t word)
{
    return word == DMAR_DRHD;
}

static bool is_ivhd(uint16_t word)
{
    uint8_t type = word;

    return type == IVHD_LEGACY || type == IVHD_FIXED || type == IVHD_MIXED;
}

static size_t collect_iommus(struct table table, bool (*is_unit)(uint16_t), uint64_t *addresses)
{
    size_t count = 0, length;

    for (size_t entry = IOMMU_ENTRIES;
         count < MAX_IOMMUS && (length = field(table, entry + IOMMU_LENGTH, sizeof(uint16_t)));
         entry += length) {
        uint64_t address = field(table, entry + IOMMU_ADDRESS, sizeof(address));
        bool is_new = address && is_unit(field(table, entry, sizeof(uint16_t)));

        /* An IVRS describes a unit once for each type. */
        for (size_t i = 0; i < count; i++)
            is_new &= addresses[i] != address;
        if (is_new)
            addresses[count++] = address;
    }
    return count;
}

/* Finds `Name (_S5, Package () {type, ...})` without an AML interpreter. */
static uint16_t soft_off_value(struct table dsdt)
{
    static const uint8_t name[] = {'_', 'S', '5', '_', AML_PACKAGE};

    for (size_t at = TABLE_BODY; at + sizeof(name) <= dsdt.size; at++) {
        if (dsdt.bytes[at] != name[0] || memcmp(dsdt.bytes + at, name, sizeof(name)) != 0)
            continue;
        at += sizeof(name);
        at += 1 + (field(dsdt, at, 1) >> AML_LENGTH_MORE); /* the package's length */
        at += 1;                                           /* its number of elements */
        at += field(dsdt, at, 1) == AML_BYTE;              /* Zero and One have no prefix */
        uint64_t type = field(dsdt, at, 1);
        return type <= SLEEP_TYPE_MAX ? type << PM1_SLEEP_TYPE_SHIFT | PM1_SLEEP_ENABLE : 0;
    }
    return 0;
}

static void read_fadt(struct table fadt, struct acpi_facts *facts)
{
    facts->dsdt = (uintptr_t)dsdt_of(fadt).bytes;
    facts->sleep_value = soft_off_value(dsdt_of(fadt));
    if (facts->sleep_value)
        facts->sleep_port = field(fadt, FADT_PM1A, sizeof(uint16_t));
}

/* Firmware may list a processor in both ways, and fills spare entries with the broadcast ID. */
static void add_cpu(uint32_t id, uint32_t broadcast, struct acpi_facts *facts)
{
    if (id >= MAX_CPUS)
        facts->high_cpu_count += id != broadcast;
    else if (!acpi_lists_cpu(facts, id))
        facts->cpus[facts->cpu_count++] = id;
}

static void read_madt_entry(struct table madt, size_t entry, struct acpi_facts *facts)
{
    uint8_t type = field(madt, entry, 1), irq = field(madt, entry + OVERRIDE_IRQ, 1);
    uint32_t io_apic = field(madt, entry + IO_APIC_ADDRESS, sizeof(io_apic));

    if (type == MADT_CPU && field(madt, entry + CPU_ENTRY_FLAGS, 1) & CPU_ENABLED)
        add_cpu(field(madt, entry + CPU_ENTRY_ID, 1), UINT8_MAX, facts);
    if (type == MADT_X2APIC && field(madt, entry + X2APIC_ENTRY_FLAGS, 1) & CPU_ENABLED)
        add_cpu(field(madt, entry + X2APIC_ENTRY_ID, sizeof(uint32_t)), UINT32_MAX, facts);
    if (type == MADT_IO_APIC && facts->io_apic_count < MAX_IO_APICS && io_apic) {
        size_t i = facts->io_apic_count++;

        facts->io_apics[i] = io_apic;
        facts->io_apic_ids[i] = field(madt, entry + IO_APIC_ID, 1);
        facts->io_apic_first_inputs[i] = field(madt, entry + IO_APIC_FIRST_INPUT, sizeof(uint32_t));
    }
    if (type == MADT_OVERRIDE && irq < ISA_IRQS)
        facts->irq_overrides[irq] =
            (struct irq_override){true, field(madt, entry + OVERRIDE_FLAGS, sizeof(uint16_t)),
                                  field(madt, entry + OVERRIDE_INPUT, sizeof(uint32_t))};
}

static void read_madt(struct table madt, struct acpi_facts *facts)
{
    size_t length;

    for (size_t entry = MADT_ENTRIES; (length = field(madt, entry + 1, 1)); entry += length)
        read_madt_entry(madt, entry, facts);
}

static void read_mcfg(struct table mcfg, struct acpi_facts *facts)
{
    for (size_t entry = MCFG_ENTRIES; entry + MCFG_ENTRY_SIZE <= mcfg.size;
         entry += MCFG_ENTRY_SIZE)
        if (!field(mcfg, entry + MCFG_SEGMENT_AND_BUS, sizeof(uint16_t) + 1))
            facts->ecam = field(mcfg, entry, sizeof(uint64_t));
}

static void read_table(struct table table, struct acpi_facts *facts)
{
    if (is_named(table, "FACP"))
        read_fadt(table, facts);
    else if (is_named(table, "HPET"))
        facts->hpet = address_in(table, HPET_ADDRESS, SPACE_MEMORY);
    else if (is_named(table, "SPCR"))
        facts->console_port = address_in(table, SPCR_ADDRESS, SPACE_PORTS);
    else if (is_named(table, "APIC"))
        read_madt(table, facts);
    else if (is_named(table, "MCFG"))
        read_mcfg(table, facts);
    else if (is_named(table, "DMAR"))
        facts->intel_iommu_count = collect_iommus(table, is_drhd, facts->intel_iommus);
    else if (is_named(table, "IVRS"))
        facts->amd_iommu_count = collect_iommus(table, is_ivhd, facts->amd_iommus);
}

void acpi_read(const void *rsdp, struct acpi_facts *facts)
{
    struct table pointer = {rsdp, RSDP_V1_SIZE};

    memset(facts, 0, sizeof(*facts));
    if (!rsdp)
        return;
    if (field(pointer, RSDP_REVISION, 1))
        pointer.size = RSDP_MAX_SIZE;
    memcpy(facts->rsdp, rsdp, pointer.size);
    facts->rsdp_size = pointer.size;

    size_t width = sizeof(uint64_t);
    struct table root = table_at(field(pointer, RSDP_XSDT, width));
    if (!root.size) {
        width = sizeof(uint32_t);
        root = table_at(field(pointer, RSDP_RSDT, width));
    }
    for (size_t entry = TABLE_BODY; entry + width <= root.size; entry += width)
        read_table(table_at(field(root, entry, width)), facts);
}

bool acpi_lists_cpu(const struct acpi_facts *facts, uint32_t id)
{
    for (size_t i = 0; i < facts->cpu_count; i++)
        if (facts->cpus[i] == id)
            return true;
    return false;
}
