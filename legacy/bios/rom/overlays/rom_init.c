#include "disk/int13.h"
#include "frame/far.h"
#include "frame/service.h"
#include "rom/rom.h"
#include "system/int15.h"
#include "vectors.h"

#define FIRST_LISTED_VECTOR 0x08
#define BIOS32_CHECKSUM     10

/* fixed.S */
extern const struct vector ibm_vectors[];
extern const char ibm_iret[], ibm_video_table[];
extern uint8_t ibm_floppy_table[11], ibm_disk_table[16];
extern uint16_t ibm_vector_list[24];
extern struct configuration ibm_configuration;

/* bios32/directory.S */
extern uint8_t bios32_header[16], rom_last_pci_bus;

static void complete_bios32(void)
{
    uint8_t sum = 0;

    for (unsigned i = 0; i < sizeof(bios32_header); i++)
        sum += bios32_header[i];
    bios32_header[BIOS32_CHECKSUM] -= sum;
    rom_last_pci_bus = handoff.hardware.last_pci_bus;
}

static void copy_table(void *to, uint8_t vector, uint16_t size)
{
    far_read(to, ivt[vector].segment, ivt[vector].offset, size);
}

void rom_init(void)
{
    /* Programs know an unused vector by this address. */
    for (unsigned number = 0; number < IVT_VECTORS; number++)
        if (ivt[number].offset == (uintptr_t)return_to_caller)
            ivt[number].offset = (uintptr_t)ibm_iret;
    for (const struct vector *vector = ibm_vectors; vector->entry; vector++)
        ivt[vector->number].offset = vector->entry;
    set_vector(VIDEO_TABLE_VECTOR, far_pointer_to(ibm_video_table));

    for (unsigned i = 0; i < sizeof(ibm_vector_list) / sizeof(*ibm_vector_list); i++)
        ibm_vector_list[i] = ivt[FIRST_LISTED_VECTOR + i].offset;
    complete_bios32();
    ibm_configuration = configuration;
    copy_table(ibm_floppy_table, FLOPPY_TABLE_VECTOR, sizeof(ibm_floppy_table));
    if (bda.disk_count)
        copy_table(ibm_disk_table, DISK_TABLE_VECTOR, sizeof(ibm_disk_table));
}
