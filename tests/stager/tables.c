/* A stage that changes the ACPI tables. */
#include "loader/firmware/allocate.h"
#include "stages.h"
#include "text/bytes.h"

#define ROOM         0x1000
#define RSDP_XSDT    24
#define TABLE_BODY   36
#define MADT_ENTRIES 44
#define MADT_CPU     0
#define MADT_X2APIC  9

struct table {
    char signature[4];
    uint32_t length;
};

struct __attribute__((packed)) x2apic_entry {
    uint8_t type, length;
    uint16_t reserved;
    uint32_t id, flags, uid;
};

static struct table *with_x2apic_entries(const struct table *madt)
{
    struct table *copy = memcpy(allocate_kept(ROOM), madt, MADT_ENTRIES);
    const uint8_t *entry = (const uint8_t *)madt + MADT_ENTRIES;
    uint8_t *next = (uint8_t *)copy + MADT_ENTRIES;

    for (; entry < (const uint8_t *)madt + madt->length; entry += entry[1], next += next[1]) {
        struct x2apic_entry wide = {MADT_X2APIC, sizeof(wide), 0, entry[3], entry[4], entry[2]};

        if (entry[0] == MADT_CPU)
            memcpy(next, &wide, sizeof(wide));
        else
            memcpy(next, entry, entry[1]);
    }
    copy->length = next - (uint8_t *)copy;
    return copy;
}

void stage_x2apic_madt(void)
{
    const char *rsdp = configuration_table((EFI_GUID)ACPI_20_TABLE_GUID);
    struct table *xsdt = *(struct table *const *)(rsdp + RSDP_XSDT);

    for (size_t offset = TABLE_BODY; offset < xsdt->length; offset += sizeof(uint64_t)) {
        struct table **listed = (struct table **)((char *)xsdt + offset);

        if (!memcmp((*listed)->signature, "APIC", sizeof(xsdt->signature))) {
            *listed = with_x2apic_entries(*listed);
            stager_say("the MADT has only x2APIC entries");
        }
    }
}
