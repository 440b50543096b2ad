/* DMTF's DSP0134, "Table convention". */
#include "handoff/tables/smbios.h"

#include "text/bytes.h"
#include "text/checksum.h"

#define END_OF_TABLE         127
#define STRUCTURE_HEADER     4
#define SECOND_ENTRY         0x20
#define FIRST_64_BIT_VERSION 3
#define LARGEST_DIGIT        9

struct __attribute__((packed)) entry32 {
    char signature[4];
    uint8_t checksum, length, major, minor;
    uint16_t largest;
    uint8_t revision, formatted[5];
    struct __attribute__((packed)) {
        char signature[5];
        uint8_t checksum;
        uint16_t size;
        uint32_t address;
        uint16_t count;
        uint8_t bcd_version;
    } dmi;
};

struct __attribute__((packed)) entry64 {
    char signature[5];
    uint8_t checksum, length, major, minor, document, revision, reserved;
    uint32_t most_size;
    uint64_t address;
};

/* A structure is its type, its length, its fields, and strings that end with two zeros. */
static void measure(struct smbios *smbios, uint32_t most_size)
{
    const uint8_t *bytes = smbios->structures;

    for (uint32_t start = 0; most_size - start >= STRUCTURE_HEADER; start = smbios->size) {
        uint64_t end = (uint64_t)start + bytes[start + 1] + 2;

        while (end <= most_size && (bytes[end - 2] || bytes[end - 1]))
            end++;
        if (bytes[start + 1] < STRUCTURE_HEADER || end > most_size)
            return;
        smbios->size = end;
        smbios->count++;
        if (smbios->largest < end - start)
            smbios->largest = end - start;
        if (bytes[start] == END_OF_TABLE)
            return;
    }
}

static bool read_table(struct smbios *smbios, uint64_t address, uint32_t most_size, uint8_t major,
                       uint8_t minor)
{
    *smbios = (struct smbios){(const uint8_t *)(uintptr_t)address, .major = major, .minor = minor};
    if (address && address == (uintptr_t)address)
        measure(smbios, most_size);
    return smbios->size;
}

bool smbios_read(const void *entry_point, struct smbios *smbios)
{
    const struct entry32 *old = entry_point;
    const struct entry64 *new = entry_point;

    *smbios = (struct smbios){0};
    if (old && !memcmp(old->signature, "_SM_", sizeof(old->signature)))
        return read_table(smbios, old->dmi.address, old->dmi.size, old->major, old->minor);
    if (new && !memcmp(new->signature, "_SM3_", sizeof(new->signature)))
        return read_table(smbios, new->address, new->most_size, new->major, new->minor);
    return false;
}

void smbios_write_entries(uint8_t *to, const struct smbios *smbios)
{
    struct entry32 *old = (struct entry32 *)to;
    struct entry64 *new = (struct entry64 *)(to + SECOND_ENTRY);
    uint8_t bcd = smbios->minor > LARGEST_DIGIT ? 0 : smbios->major << 4 | smbios->minor;

    if (smbios->size && smbios->size <= UINT16_MAX) {
        *old = (struct entry32){
            "_SM_",
            0,
            sizeof(*old),
            smbios->major,
            smbios->minor,
            smbios->largest,
            .dmi = {"_DMI_", 0, smbios->size, smbios->address, smbios->count, bcd}};
        old->dmi.checksum = checksum(&old->dmi, sizeof(old->dmi));
        old->checksum = checksum(old, sizeof(*old));
    }
    if (smbios->size && smbios->major >= FIRST_64_BIT_VERSION) {
        *new = (struct entry64){"_SM3_",
                                0,
                                sizeof(*new),
                                smbios->major,
                                smbios->minor,
                                .revision = 1,
                                .most_size = smbios->size,
                                .address = smbios->address};
        new->checksum = checksum(new, sizeof(*new));
    }
}
