#include "samples.h"

#include <string.h>

void poke(struct sample *sample, size_t offset, size_t size, uint64_t value)
{
    memcpy(sample->bytes + offset, &value, size);
}

static void begin(struct sample *sample, size_t size)
{
    memset(sample, 0, sizeof(*sample));
    sample->size = size;
}

static void poke_text(struct sample *sample, size_t offset, const char *text)
{
    while (*text)
        sample->bytes[offset++] = *text++;
}

void sample_boot_sector(struct sample *sample)
{
    begin(sample, 512);
    poke(sample, 0, 2, 0xfeeb);
    poke(sample, 510, 2, 0xaa55);
}

void sample_add_bpb(struct sample *sample, unsigned sectors, unsigned heads, unsigned per_track)
{
    poke(sample, 11, 2, 512);
    poke(sample, 19, 2, sectors);
    poke(sample, 21, 1, 0xf0);
    poke(sample, 24, 2, per_track);
    poke(sample, 26, 2, heads);
}

static uint32_t chs(uint32_t sector, unsigned heads, unsigned per_track)
{
    if (sector >= 1024 * heads * per_track)
        sector = 1024 * heads * per_track - 1;

    uint32_t cylinder = sector / per_track / heads;
    return sector / per_track % heads | (sector % per_track + 1) << 8 | cylinder >> 8 << 14 |
           (cylinder & 0xff) << 16;
}

void sample_add_partition(struct sample *sample, size_t sector_offset, uint32_t first,
                          uint32_t count, unsigned heads, unsigned per_track)
{
    size_t entry = sector_offset + 446;

    poke(sample, entry, 1, 0x80);
    poke(sample, entry + 1, 3, chs(first, heads, per_track));
    poke(sample, entry + 4, 1, 0x06);
    poke(sample, entry + 5, 3, chs(first + count - 1, heads, per_track));
    poke(sample, entry + 8, 4, first);
    poke(sample, entry + 12, 4, count);
    poke(sample, sector_offset + 510, 2, 0xaa55);
}

void sample_floppy(struct sample *sample)
{
    sample_boot_sector(sample);
    sample_add_bpb(sample, 320, 1, 8);
    sample->size = 2048;
}

void sample_disk(struct sample *sample)
{
    sample_boot_sector(sample);
    sample_add_partition(sample, 0, 4, 12, 2, 4);
    sample->size = 16 * 512;
}

void sample_cdrom(struct sample *sample)
{
    begin(sample, 24 * 2048);
    poke_text(sample, 16 * 2048, "\001CD001\001");
    poke(sample, 16 * 2048 + 80, 4, 24);
    poke_text(sample, 17 * 2048 + 1, "CD001\001EL TORITO SPECIFICATION");
    poke(sample, 17 * 2048 + 71, 4, SAMPLE_CATALOG / 2048);
    poke_text(sample, 18 * 2048, "\377CD001\001");
    poke(sample, SAMPLE_CATALOG, 1, 1);
    poke(sample, SAMPLE_CATALOG + 28, 4, 0xaa5555aa);
    poke(sample, SAMPLE_BOOT_ENTRY, 1, 0x88);
    poke(sample, SAMPLE_BOOT_ENTRY + 6, 2, 4);
    poke(sample, SAMPLE_BOOT_ENTRY + 8, 4, SAMPLE_BOOT_IMAGE / 2048);
    poke_text(sample, SAMPLE_BOOT_IMAGE, "boot image");
}

void sample_disk_on_cdrom(struct sample *sample)
{
    sample_cdrom(sample);
    poke(sample, SAMPLE_BOOT_ENTRY + 1, 1, 4);
    poke(sample, SAMPLE_BOOT_ENTRY + 6, 2, 1);
    sample_add_partition(sample, SAMPLE_BOOT_IMAGE, 4, 12, 2, 4);
}

void sample_set_multiboot_flags(struct sample *sample, uint32_t flags)
{
    poke(sample, SAMPLE_MULTIBOOT, 4, 0x1badb002);
    poke(sample, SAMPLE_MULTIBOOT + 4, 4, flags);
    poke(sample, SAMPLE_MULTIBOOT + 8, 4, -(0x1badb002 + flags));
}

static void begin_elf(struct sample *sample, unsigned class, unsigned machine)
{
    begin(sample, SAMPLE_MULTIBOOT + 256);
    poke_text(sample, 0, "\177ELF");
    poke(sample, 4, 1, class);
    poke(sample, 5, 1, 1);
    poke(sample, 16, 2, 2);
    poke(sample, 18, 2, machine);
    poke(sample, 24, 4, 0xc0100040);
    sample_set_multiboot_flags(sample, 3);
}

void sample_elf32(struct sample *sample)
{
    const uint32_t segment[] = {1, SAMPLE_MULTIBOOT, 0xc0100000, 0x100000, 256, 4096};

    begin_elf(sample, 1, 3);
    poke(sample, 28, 4, 64);
    poke(sample, 42, 2, 32);
    poke(sample, 44, 2, 1);
    memcpy(sample->bytes + 64, segment, sizeof(segment));
}

void sample_elf64(struct sample *sample)
{
    const uint64_t segment[] = {1, SAMPLE_MULTIBOOT, 0xc0100000, 0x100000, 256, 4096};

    begin_elf(sample, 2, 62);
    poke(sample, 32, 8, 64);
    poke(sample, 54, 2, 56);
    poke(sample, 56, 2, 1);
    memcpy(sample->bytes + 64, segment, sizeof(segment));
}

void sample_flat_multiboot(struct sample *sample)
{
    const uint32_t addresses[] = {0x100000, 0x100000, 0x100100, 0x101000, 0x100040};

    begin(sample, SAMPLE_MULTIBOOT + 256);
    sample_set_multiboot_flags(sample, 0x10003);
    memcpy(sample->bytes + SAMPLE_MULTIBOOT + 12, addresses, sizeof(addresses));
}

void sample_linux(struct sample *sample)
{
    begin(sample, 1024 + 4096);
    poke(sample, 0x1f1, 1, 1);
    poke(sample, 0x1f4, 4, 4096 / 16);
    poke(sample, 0x1fe, 2, 0xaa55);
    poke_text(sample, 0x202, "HdrS");
    poke(sample, 0x206, 2, 0x20f);
    poke(sample, 0x211, 1, 1);
    poke(sample, 0x214, 4, 0x100000);
    poke(sample, 0x22c, 4, 0x7fffffff);
    poke(sample, 0x230, 4, 0x200000);
    poke(sample, 0x234, 1, 1);
    poke(sample, 0x238, 4, 2047);
    poke(sample, 0x258, 8, 0x200000);
    poke(sample, 0x260, 4, 0xa00000);
    poke_text(sample, 1024, "kernel body");
}

void (*const every_sample[])(struct sample *sample) = {
    sample_boot_sector, sample_floppy, sample_disk,           sample_cdrom, sample_disk_on_cdrom,
    sample_elf32,       sample_elf64,  sample_flat_multiboot, sample_linux,
};
const size_t sample_count = sizeof(every_sample) / sizeof(*every_sample);
