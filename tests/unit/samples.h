/*
 * The smallest good file of each format. They are written by offset, as the specifications give
 * them, so that they also check the loader's structs.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SAMPLE_ROOM 0x10000

#define SAMPLE_CATALOG    (19 * 2048)
#define SAMPLE_BOOT_ENTRY (SAMPLE_CATALOG + 32)
#define SAMPLE_BOOT_IMAGE (20 * 2048)
#define SAMPLE_MULTIBOOT  0x200 /* where the header lies, and the kernel's bytes start */

struct sample {
    uint8_t bytes[SAMPLE_ROOM];
    size_t size;
};

void poke(struct sample *sample, size_t offset, size_t size, uint64_t value);

void sample_boot_sector(struct sample *sample);
void sample_add_bpb(struct sample *sample, unsigned sectors, unsigned heads, unsigned per_track);
void sample_add_partition(struct sample *sample, size_t sector_offset, uint32_t first,
                          uint32_t count, unsigned heads, unsigned per_track);
void sample_floppy(struct sample *sample);
void sample_disk(struct sample *sample);
void sample_cdrom(struct sample *sample);
void sample_disk_on_cdrom(struct sample *sample);

/* 256 bytes from the file and 4 KiB in all, linked at C0100000h to load at 1 MiB. */
void sample_elf32(struct sample *sample);
void sample_elf64(struct sample *sample);
void sample_flat_multiboot(struct sample *sample);
void sample_set_multiboot_flags(struct sample *sample, uint32_t flags);

/* Protocol 2.15 and relocatable: 1 KiB of setup, and 4 KiB that need 10 MiB from 2 MiB on. */
void sample_linux(struct sample *sample);

extern void (*const every_sample[])(struct sample *sample);
extern const size_t sample_count;
