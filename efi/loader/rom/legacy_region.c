/*
 * The Legacy Region 2 protocol of the Platform Initialization specification, and its forerunner in
 * Intel's Compatibility Support Module specification. They differ in Decode's arguments.
 */
#include <hw/memory_map.h>

#include "loader/rom/ways.h"
#include "uefi/firmware.h"

static const EFI_GUID first_guid = {
    0x0fc9013a, 0x0568, 0x4ba9, {0x9b, 0x7e, 0xc9, 0xc3, 0x90, 0xa6, 0x60, 0x9b}};
static const EFI_GUID second_guid = {
    0x70101eaf, 0x0085, 0x440c, {0xb3, 0x56, 0x8e, 0xe3, 0x6f, 0xef, 0x24, 0xf0}};

typedef EFI_STATUS(EFIAPI *region_call)(void *self, UINT32 start, UINT32 size, UINT32 *granularity);

struct legacy_region {
    union {
        EFI_STATUS(EFIAPI *first)(void *self, UINT32 start, UINT32 size, BOOLEAN *on);
        EFI_STATUS(EFIAPI *second)
        (void *self, UINT32 start, UINT32 size, UINT32 *granularity, BOOLEAN *on);
    } decode;
    region_call lock, boot_lock, unlock;
};

static struct legacy_region *region;
static UINT32 granularity;

static bool unlock(void)
{
    return !EFI_ERROR(region->unlock(region, ROM_AREA, ROM_AREA_SIZE, &granularity));
}

/* Firmware that always decodes the area may refuse to be told so. Only the unlocking must work. */
static bool open_first(void)
{
    if (!(region = protocol_anywhere(first_guid)))
        return false;
    region->decode.first(region, ROM_AREA, ROM_AREA_SIZE, &(BOOLEAN){TRUE});
    return unlock();
}

static bool open_second(void)
{
    if (!(region = protocol_anywhere(second_guid)))
        return false;
    region->decode.second(region, ROM_AREA, ROM_AREA_SIZE, &granularity, &(BOOLEAN){TRUE});
    return unlock();
}

static void lock(void)
{
    region->lock(region, ROM_AREA, ROM_AREA_SIZE, &granularity);
}

static void protect(void)
{
    region->lock(region, UPPER_MEMORY, SYSTEM_ROM - UPPER_MEMORY, &granularity);
}

const struct rom_way by_legacy_region2 = {"the Legacy Region 2 protocol", open_second, lock,
                                          protect};
const struct rom_way by_legacy_region = {"the Legacy Region protocol", open_first, lock, protect};
