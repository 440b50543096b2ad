#include "acpi/rewrite.h"

#include "acpi/layout.h"
#include "numbers.h"
#include "text/checksum.h"

#define TABLE_ALIGNMENT 16

#define FADT_REVISION_WITH_BOOT_FLAGS 2
#define BOOT_LEGACY_DEVICES           0x01
#define BOOT_8042                     0x02
#define BOOT_VGA_NOT_PRESENT          0x04
#define MADT_PCAT_COMPAT              0x01
#define CPU_ENTRY_SIZE                8

/* The RSDT or the XSDT. */
struct root {
    struct table table;
    size_t width;
};

struct writer {
    const struct acpi_corrections *corrections;
    uint8_t *next;
    uint64_t ssdt;
};

/* Where the one that is asked for is missing, the other stands for it. */
static struct root root_of(const struct acpi_facts *real, size_t width)
{
    struct table pointer = {real->rsdp, real->rsdp_size};
    struct root narrow = {table_at(field(pointer, RSDP_RSDT, sizeof(uint32_t))), sizeof(uint32_t)};
    struct root wide = {table_at(field(pointer, RSDP_XSDT, sizeof(uint64_t))), sizeof(uint64_t)};

    return !wide.table.size || (width == narrow.width && narrow.table.size) ? narrow : wide;
}

static size_t count_of(struct root root)
{
    return root.table.size > TABLE_BODY ? (root.table.size - TABLE_BODY) / root.width : 0;
}

static uint64_t listed(struct root root, size_t index)
{
    return field(root.table, TABLE_BODY + index * root.width, root.width);
}

static size_t room_for_root(struct root root, size_t width)
{
    size_t size = align_up(TABLE_BODY + (count_of(root) + 1) * width, TABLE_ALIGNMENT);

    for (size_t i = 0; i < count_of(root); i++) {
        struct table table = table_at(listed(root, i));

        if (is_named(table, "FACP") || is_named(table, "APIC"))
            size += align_up(table.size, TABLE_ALIGNMENT);
    }
    return size;
}

size_t acpi_rewritten_size(const struct acpi_facts *real)
{
    return align_up(RSDP_MAX_SIZE, TABLE_ALIGNMENT) + SSDT_ROOM +
           room_for_root(root_of(real, sizeof(uint32_t)), sizeof(uint32_t)) +
           room_for_root(root_of(real, sizeof(uint64_t)), sizeof(uint64_t));
}

static uint8_t *take_room(struct writer *writer, size_t size)
{
    uint8_t *start = writer->next;

    writer->next += align_up(size, TABLE_ALIGNMENT);
    return start;
}

static void put_checksum(uint8_t *bytes, size_t offset, size_t size)
{
    bytes[offset] = 0;
    bytes[offset] = checksum(bytes, size);
}

static uint64_t seal(uint8_t *table, uint32_t size)
{
    memcpy(table + TABLE_LENGTH, &size, sizeof(size));
    put_checksum(table, TABLE_CHECKSUM, size);
    return (uintptr_t)table;
}

static uint64_t copy_fadt(struct writer *writer, struct table fadt)
{
    const struct acpi_corrections *corrections = writer->corrections;
    uint8_t *copy = memcpy(take_room(writer, fadt.size), fadt.bytes, fadt.size);

    if (fadt.size > FADT_BOOT_FLAGS && copy[TABLE_REVISION] >= FADT_REVISION_WITH_BOOT_FLAGS) {
        if (corrections->devices->count)
            copy[FADT_BOOT_FLAGS] |= BOOT_LEGACY_DEVICES;
        if (corrections->adds_8042)
            copy[FADT_BOOT_FLAGS] |= BOOT_8042;
        if (corrections->adds_vga)
            copy[FADT_BOOT_FLAGS] &= ~BOOT_VGA_NOT_PRESENT;
    }
    return seal(copy, fadt.size);
}

/* In the older form where it fits, since the guest has no x2APIC. Returns the size, or 0. */
static size_t copy_if_boot_cpu(uint8_t *to, struct table entry, uint32_t boot_cpu)
{
    bool is_wide = entry.bytes[0] == MADT_X2APIC;
    uint32_t id =
        is_wide ? field(entry, X2APIC_ENTRY_ID, sizeof(id)) : field(entry, CPU_ENTRY_ID, 1);
    uint32_t uid = field(entry, X2APIC_ENTRY_UID, sizeof(uid));
    const uint8_t narrow[CPU_ENTRY_SIZE] = {MADT_CPU, CPU_ENTRY_SIZE, uid, id, CPU_ENABLED};

    if (id != boot_cpu ||
        !(field(entry, is_wide ? X2APIC_ENTRY_FLAGS : CPU_ENTRY_FLAGS, 1) & CPU_ENABLED))
        return 0;
    if (is_wide && id < MAX_CPUS && uid < UINT8_MAX)
        entry = (struct table){narrow, sizeof(narrow)};
    memcpy(to, entry.bytes, entry.size);
    return entry.size;
}

/* A processor that was only marked as disabled would count as one that may be plugged in. */
static uint64_t copy_madt(struct writer *writer, struct table madt)
{
    const struct acpi_corrections *corrections = writer->corrections;
    uint8_t *copy = memcpy(take_room(writer, madt.size), madt.bytes, MADT_ENTRIES);
    size_t size = MADT_ENTRIES, cpu_size = 0, length;

    if (corrections->adds_8259s)
        copy[MADT_FLAGS] |= MADT_PCAT_COMPAT;
    for (size_t at = size; (length = field(madt, at + 1, 1)) && at + length <= madt.size;
         at += length) {
        struct table entry = {madt.bytes + at, length};

        if (!corrections->hides_other_cpus ||
            (*entry.bytes != MADT_CPU && *entry.bytes != MADT_X2APIC)) {
            memcpy(copy + size, entry.bytes, length);
            size += length;
        } else if (!cpu_size) {
            size += cpu_size = copy_if_boot_cpu(copy + size, entry, corrections->boot_cpu);
        }
    }
    return seal(copy, size);
}

/* 0 for one that is left out. */
static uint64_t corrected(struct writer *writer, uint64_t address)
{
    struct table table = table_at(address);

    if (is_named(table, "FACP"))
        return copy_fadt(writer, table);
    if (is_named(table, "APIC") && table.size >= MADT_ENTRIES)
        return copy_madt(writer, table);
    return is_named(table, "DMAR") || is_named(table, "IVRS") ? 0 : address;
}

static uint64_t copy_root(struct writer *writer, struct root root, size_t width)
{
    uint8_t *copy = take_room(writer, TABLE_BODY + (count_of(root) + 1) * width);
    size_t size = TABLE_BODY;

    if (!count_of(root))
        return 0;
    memcpy(copy, root.table.bytes, TABLE_BODY);
    copy[0] = width == sizeof(uint32_t) ? 'R' : 'X';
    for (size_t i = 0; i <= count_of(root); i++) {
        uint64_t address = i < count_of(root) ? corrected(writer, listed(root, i)) : writer->ssdt;

        if (address && (width == sizeof(address) || address <= UINT32_MAX)) {
            memcpy(copy + size, &address, width);
            size += width;
        }
    }
    return seal(copy, size);
}

const void *acpi_rewrite(const struct acpi_facts *real, const struct acpi_corrections *corrections,
                         uint8_t *memory)
{
    struct writer writer = {corrections, memcpy(memory, real->rsdp, RSDP_MAX_SIZE), 0};
    uint8_t *pointer = take_room(&writer, RSDP_MAX_SIZE);
    uint8_t *ssdt = take_room(&writer, SSDT_ROOM);

    if (corrections->devices->count)
        writer.ssdt = seal(ssdt, ssdt_write(ssdt, real->dsdt, corrections->devices));

    uint32_t rsdt = copy_root(&writer, root_of(real, sizeof(rsdt)), sizeof(rsdt));
    memcpy(pointer + RSDP_RSDT, &rsdt, sizeof(rsdt));
    put_checksum(pointer, RSDP_CHECKSUM, RSDP_V1_SIZE);
    if (real->rsdp_size > RSDP_V1_SIZE) {
        uint64_t xsdt = copy_root(&writer, root_of(real, sizeof(xsdt)), sizeof(xsdt));

        memcpy(pointer + RSDP_XSDT, &xsdt, sizeof(xsdt));
        put_checksum(pointer, RSDP_EXTENDED_CHECKSUM, RSDP_MAX_SIZE);
    }
    return pointer;
}
