#include "loader/rom/area.h"

#include <hw/memory_map.h>

#include "handoff/rom_test.h"
#include "loader/firmware/allocate.h"
#include "loader/rom/ways.h"
#include "memory/low.h"
#include "resident/notices.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

static const EFI_GUID legacy_bios_guid = {
    0xdb9a1e3d, 0x45cb, 0x4abb, {0x85, 0x3b, 0xe5, 0x38, 0x7f, 0xdb, 0x2e, 0x2d}};

static const struct rom_way *opened_by;
static bool is_cached;

static const char *firmwares_use(const struct memory_map *map)
{
    const struct memory_range *range = rom_area_user(map);

    /* Its drivers and its SMM code may call the ROMs there, and keep variables in them. */
    if (protocol_anywhere(legacy_bios_guid))
        return "a CSM";
    for (UINTN i = 0; i < system_table->NumberOfTableEntries; i++)
        if ((uintptr_t)system_table->ConfigurationTable[i].VendorTable - ROM_AREA < ROM_AREA_SIZE)
            return "a table";
    return range ? memory_use_name(range->use) : NULL;
}

static bool is_ram_already(void)
{
    return rom_area_holds_data((uint8_t *)ROM_AREA, true);
}

static void leave_as_it_is(void)
{
}

static const struct rom_way by_firmware = {"the firmware's own doing", is_ram_already,
                                           leave_as_it_is, NULL};

static bool try_way(const struct rom_way *way, uint8_t *area)
{
    if (!way->open())
        return false;
    opened_by = way;
    /* Only RAM may be cached. The second look is in case the new types undid the firmware's. */
    if (rom_area_holds_data(area, true)) {
        is_cached = by_caching.open();
        if (rom_area_holds_data(area, true))
            return true;
    }
    detail("ROM area: holds no data after %s", way->name);
    rom_area_close();
    return false;
}

uint8_t *rom_area_open(const struct settings *settings, const struct memory_map *map)
{
    static const struct rom_way *const ways[] = {&by_legacy_region2, &by_legacy_region, &by_pam,
                                                 &by_amd_mtrrs, &by_firmware};
    uint8_t *area = (uint8_t *)ROM_AREA;
    const char *use = firmwares_use(map);

    if (settings->rom == ROM_NO)
        return NULL;
    if (use) {
        detail("ROM area: left to the firmware, which has %s there", use);
        return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        if (try_way(ways[i], area)) {
            claim_free(map, ROM_AREA, ROM_AREA + ROM_AREA_SIZE);
            detail("ROM area: RAM, through %s", ways[i]->name);
            return area;
        }
    }
    detail("ROM area: no known way makes it RAM");
    return NULL;
}

bool rom_area_empty_upper_memory(void)
{
    const struct rom_way *way = opened_by;
    uint8_t *area = (uint8_t *)ROM_AREA;

    if (!way)
        return true; /* the rest is the assist's, which leaves this part out */
    if (!way->protect)
        return false;
    memset(area + (UPPER_MEMORY - ROM_AREA), UINT8_MAX, SYSTEM_ROM - UPPER_MEMORY);
    if (is_cached)
        by_caching.protect();
    way->protect();
    if (rom_area_holds_data(area, false) && !rom_area_holds_data(area, true))
        return true;

    /* It is locked as RAM, or can only be protected as a whole. */
    rom_area_close();
    try_way(way, area);
    return false;
}

void rom_area_close(void)
{
    if (is_cached)
        by_caching.close();
    if (opened_by)
        opened_by->close();
    is_cached = false;
    opened_by = NULL;
}
