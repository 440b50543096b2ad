#include "loader/prepare/bios.h"

#include <contract/trampoline.h>

#include "embedded.h"
#include "handoff/bios.h"
#include "handoff/tables/smbios.h"
#include "loader/firmware/allocate.h"
#include "memory/low.h"
#include "resident/notices.h"
#include "text/bytes.h"
#include "text/packed.h"
#include "uefi/firmware.h"

/* Less than this is worth a line: some DOS programs will not start. */
#define AMPLE_LOW_MEMORY (580 * KIB)

/* The firmware's may be freed, or lie above 4 GiB. */
static struct smbios keep_smbios(void)
{
    struct smbios smbios;
    void *copy;

    if ((!smbios_read(configuration_table((EFI_GUID)SMBIOS3_TABLE_GUID), &smbios) &&
         !smbios_read(configuration_table((EFI_GUID)SMBIOS_TABLE_GUID), &smbios)) ||
        !(copy = allocate_kept(smbios.size)))
        return (struct smbios){0};
    smbios.structures = memcpy(copy, smbios.structures, smbios.size);
    smbios.address = address_of(copy);
    return smbios;
}

bool bios_plan(struct bios_place *place, const struct memory_map *map, struct problem *problem)
{
    if (!(place->image = unpack(allocate_kept(bios_image.size), &bios_image)))
        return refuse(problem, "no memory left below 4 GiB for the BIOS");
    place->size = bios_header(place)->resident_size;
    place->overlays = address_of(place->image + place->size);
    place->low_size = place->rom ? EBDA_SIZE : place->size;
    if (!plan_low_memory(map, place->low_size, &place->ebda, problem))
        return false;
    place->address = place->rom ? SYSTEM_ROM : place->ebda;
    if (place->rom)
        place->smbios = keep_smbios();
    detail("BIOS: %Xh-%Xh, leaving %u KiB", place->address, place->address + place->size - 1,
           place->ebda / KIB);
    if (place->ebda < AMPLE_LOW_MEMORY)
        announce("only %u KiB of conventional memory: the firmware keeps what is at %Xh",
                 place->ebda / KIB, place->ebda + place->low_size);
    return true;
}
