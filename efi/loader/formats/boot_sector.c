#include "loader/formats/boot_sector.h"

#define FIRST_MEDIA_BYTE 0xf0
#define MBR_CODE_SIZE    440

bool has_boot_code(const struct boot_sector *sector)
{
    for (size_t i = 0; i < MBR_CODE_SIZE; i++)
        if (((const uint8_t *)sector)[i])
            return true;
    return false;
}

bool has_bpb(const struct boot_sector *sector)
{
    const struct bpb *bpb = &sector->bpb;

    return bpb->sector_size == SECTOR_SIZE && bpb->media >= FIRST_MEDIA_BYTE && bpb->heads &&
           bpb->heads <= MAX_HEADS && bpb->sectors_per_track &&
           bpb->sectors_per_track <= MAX_SECTORS_PER_TRACK;
}

bool has_partitions(const struct boot_sector *sector, uint64_t sectors)
{
    bool found = false;

    for (size_t i = 0; i < PARTITION_SLOTS; i++) {
        const struct partition *partition = &sector->partitions[i];

        if (partition->status & ~PARTITION_ACTIVE)
            return false;
        /* mformat gives a floppy a "partition" that starts at sector 0. */
        if (partition->type && partition->sectors && partition->first_sector &&
            partition->first_sector < sectors)
            found = true;
    }
    return found && sector->signature == BOOT_SIGNATURE;
}

uint64_t partitions_end(const struct boot_sector *sector)
{
    uint64_t last_end = 0;

    for (size_t i = 0; i < PARTITION_SLOTS; i++) {
        const struct partition *partition = &sector->partitions[i];
        uint64_t end = (uint64_t)partition->first_sector + partition->sectors;

        /* A GPT's guard may claim all that 32 bits can say. */
        if (partition->type == PARTITION_GPT_GUARD && partition->sectors == UINT32_MAX)
            continue;
        if (partition->type && end > last_end)
            last_end = end;
    }
    return last_end;
}
