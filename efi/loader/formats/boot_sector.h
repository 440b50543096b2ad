/* The first sector of a floppy or a disk: its parameter block, partition table and signature. */
#pragma once

#include <contract/drive.h>
#include <stdbool.h>
#include <stddef.h>

#define PARTITION_SLOTS       4
#define PARTITION_ACTIVE      0x80
#define PARTITION_GPT_GUARD   0xee
#define MAX_HEADS             255
#define MAX_SECTORS_PER_TRACK 63
#define MAX_CYLINDERS         1024

/* As int 13h takes it: the cylinder's two high bits ride on top of the sector. */
struct __attribute__((packed)) packed_chs {
    uint8_t head;
    uint8_t sector : 6;
    uint8_t cylinder_high : 2;
    uint8_t cylinder_low;
};

struct __attribute__((packed)) partition {
    uint8_t status;
    struct packed_chs first_chs;
    uint8_t type; /* 0 in an empty slot */
    struct packed_chs last_chs;
    uint32_t first_sector;
    uint32_t sectors;
};

/* The BIOS parameter block, which a FAT volume starts with. */
struct __attribute__((packed)) bpb {
    uint16_t sector_size;
    uint8_t sectors_per_cluster;
    uint16_t reserved_sectors;
    uint8_t fat_count;
    uint16_t root_entries;
    uint16_t sectors; /* 0 if it takes more than 16 bits */
    uint8_t media;
    uint16_t sectors_per_fat;
    uint16_t sectors_per_track;
    uint16_t heads;
};

struct __attribute__((packed)) boot_sector {
    uint8_t jump_and_name[11];
    struct bpb bpb;
    uint8_t code[418];
    struct partition partitions[PARTITION_SLOTS];
    uint16_t signature;
};

_Static_assert(offsetof(struct boot_sector, partitions) == 0x1be, "boot sector layout");
_Static_assert(sizeof(struct boot_sector) == SECTOR_SIZE, "boot sector layout");

/* A last, partial sector counts. */
static inline uint64_t sectors_in(uint64_t size)
{
    return (size + SECTOR_SIZE - 1) / SECTOR_SIZE;
}

/* False if there are only zeros in front of the disk's identifier, as partitioning tools leave. */
bool has_boot_code(const struct boot_sector *sector);

/* False where the parameter block's place holds code, or anything else. */
bool has_bpb(const struct boot_sector *sector);

/* Likewise for the partition table, on a disk of this many sectors. */
bool has_partitions(const struct boot_sector *sector, uint64_t sectors);

/* The number of sectors that the partitions need. */
uint64_t partitions_end(const struct boot_sector *sector);
