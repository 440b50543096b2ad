#include "inspect.h"

#include <hw/memory_map.h>
#include <stdio.h>

#include "loader/settings/keys.h"

static void print_drive(const struct drive *drive)
{
    static const char *const kinds[] = {
        [DRIVE_FLOPPY] = "floppy", [DRIVE_DISK] = "hard disk", [DRIVE_CDROM] = "CD"};

    printf("  drive:   %02Xh, %s, %llu sectors of %u bytes", drive->number, kinds[drive->kind],
           (unsigned long long)drive->sectors, drive->sector_size);
    if (drive->kind != DRIVE_CDROM)
        printf(", CHS %u/%u/%u", drive->cylinders, drive->heads, drive->sectors_per_track);
    printf("\n");
}

static void print_start(const struct start *start)
{
    if (start->mode == START_BOOT_DRIVE)
        printf("  starts:  its first sector, in real mode at 0000:%04X\n", BOOT_SECTOR_ADDRESS);
    else if (start->mode == START_REAL)
        printf("  starts:  in real mode at %04X:%04X\n", start->cs, start->eip);
    else
        printf("  starts:  in 32-bit protected mode at %Xh\n", start->eip);
}

void inspect_print(const struct load *load)
{
    const struct launch *launch = load->launch;

    printf("%s: %s\n", load->file.name, load->summary);
    printf("  kind:    %s\n", kind_names[load->kind]);
    printf("  size:    %llu bytes\n", (unsigned long long)load->file.size);
    for (size_t slot = 0; slot < PAYLOAD_SLOTS; slot++)
        if (launch->drives[slot].kind != DRIVE_ABSENT)
            print_drive(&launch->drives[slot]);
    for (const struct placement *it = launch->placements;
         it < launch->placements + launch->placement_count; it++)
        if (it->size)
            printf("  memory:  %Xh-%Xh, %s\n", it->address, it->address + it->size - 1, it->name);
    if (load->kind == KIND_COM)
        printf("  starts:  in real mode at offset 100h, with a few DOS calls and no files\n");
    else
        print_start(&launch->start);
}
