#include "loader/formats/disk_identity.h"

#include "loader/settings/words.h"
#include "numbers.h"
#include "text/bytes.h"

/* Where a text lies in an answer, and how long it is. */
#define ATA_SERIAL_NUMBER 20, 20
#define ATA_MODEL_NUMBER  54, 40
#define INQUIRY_PRODUCT   16, 16
#define NVME_SN           4, 20
#define NVME_MN           24, 40
#define SD_PNM            8, 5
#define EMMC_PNM          7, 6

#define SD_PSN             3
#define EMMC_PSN           2
#define VPD_PAGE_CODE      1
#define VPD_PAGE_LENGTH    3
#define VPD_HEADER_SIZE    4
#define MBR_DISK_SIGNATURE 0x1b8
#define GPT_SIGNATURE      "EFI PART"
#define GPT_DISK_GUID      56

enum order {
    IN_ORDER,
    PAIRS_SWAPPED,
    BACKWARDS
};

/* It drops blanks at both ends, and makes one `space` of those between. */
static void take_text(char to[IDENTITY_ROOM], char space, enum order order, const uint8_t *data,
                      size_t start, size_t size)
{
    size_t length = 0;
    bool has_gap = false;

    for (size_t i = 0; i < size; i++) {
        uint8_t byte = data[start + (order == BACKWARDS ? size - 1 - i : i ^ order)];

        if (byte <= ' ') {
            has_gap = length;
            continue;
        }
        if (length + has_gap + 1 >= IDENTITY_ROOM)
            break;
        if (has_gap)
            to[length++] = space;
        to[length++] = byte <= '~' ? byte : '_';
        has_gap = false;
    }
    to[length] = '\0';
}

static uint32_t number_at(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;

    while (size--)
        number = number << BYTE_BITS | bytes[size];
    return number;
}

void identity_from_ata(struct disk_identity *identity, const uint8_t data[ATA_IDENTIFY_SIZE])
{
    take_text(identity->model, ' ', PAIRS_SWAPPED, data, ATA_MODEL_NUMBER);
    take_text(identity->serial, '_', PAIRS_SWAPPED, data, ATA_SERIAL_NUMBER);
}

void identity_from_inquiry(struct disk_identity *identity, const uint8_t data[SCSI_INQUIRY_SIZE])
{
    take_text(identity->model, ' ', IN_ORDER, data, INQUIRY_PRODUCT);
}

void identity_from_vpd(struct disk_identity *identity, const uint8_t page[SCSI_VPD_SIZE])
{
    if (page[VPD_PAGE_CODE] == VPD_SERIAL_NUMBER)
        take_text(identity->serial, '_', IN_ORDER, page, VPD_HEADER_SIZE,
                  lesser(page[VPD_PAGE_LENGTH], SCSI_VPD_SIZE - VPD_HEADER_SIZE));
}

void identity_from_nvme(struct disk_identity *identity, const uint8_t data[NVME_IDENTIFY_SIZE])
{
    take_text(identity->model, ' ', IN_ORDER, data, NVME_MN);
    take_text(identity->serial, '_', IN_ORDER, data, NVME_SN);
}

void identity_from_cid(struct disk_identity *identity, const uint8_t cid[SD_CID_SIZE], bool is_emmc)
{
    if (is_emmc)
        take_text(identity->model, ' ', BACKWARDS, cid, EMMC_PNM);
    else
        take_text(identity->model, ' ', BACKWARDS, cid, SD_PNM);
    format_text(identity->serial, IDENTITY_ROOM, "0x%08x",
                number_at(cid + (is_emmc ? EMMC_PSN : SD_PSN), sizeof(uint32_t)));
}

void identity_from_usb(struct disk_identity *identity, const char *serial)
{
    take_text(identity->serial, '_', IN_ORDER, (const uint8_t *)serial, 0, strlen(serial));
}

/* Its first three fields are little-endian numbers. */
static void take_guid(char to[IDENTITY_ROOM], const uint8_t *guid)
{
    static const int8_t order[] = {3,  2, 1, 0,  -1, 5,  4,  -1, 7,  6,
                                   -1, 8, 9, -1, 10, 11, 12, 13, 14, 15};

    for (size_t i = 0, length = 0; i < sizeof(order); i++)
        length += order[i] < 0
                      ? format_text(to + length, IDENTITY_ROOM - length, "-")
                      : format_text(to + length, IDENTITY_ROOM - length, "%02x", guid[order[i]]);
}

void identity_from_table(struct disk_identity *identity, const struct boot_sector *first,
                         const uint8_t second[SECTOR_SIZE])
{
    uint32_t signature = number_at((const uint8_t *)first + MBR_DISK_SIGNATURE, sizeof(signature));
    bool has_guard = false, is_table = true, is_used = false;

    if (first->signature != BOOT_SIGNATURE)
        return;
    for (const struct partition *each = first->partitions;
         each < first->partitions + PARTITION_SLOTS; each++) {
        has_guard |= each->type == PARTITION_GPT_GUARD;
        is_table &= !(each->status & ~PARTITION_ACTIVE);
        is_used |= each->type;
    }
    if (has_guard && !memcmp(second, GPT_SIGNATURE, strlen(GPT_SIGNATURE)))
        take_guid(identity->table, second + GPT_DISK_GUID);
    /* On a disk that is all one volume, the signature's place holds code or text. */
    else if (signature && is_table && (is_used || !has_bpb(first)))
        format_text(identity->table, IDENTITY_ROOM, "%08x", signature);
}

bool identity_matches(const struct disk_identity *identity, const char *id)
{
    char wanted[IDENTITY_ROOM];

    take_text(wanted, '_', IN_ORDER, (const uint8_t *)id, 0, strlen(id));
    return *wanted && (same_word(wanted, identity->serial) || same_word(wanted, identity->table));
}
