#include "loader/keep/keep.h"

#include "loader/display/display.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/memory_map.h"
#include "loader/keep/devices.h"
#include "loader/keep/dma_protection.h"
#include "loader/keep/keyboards.h"
#include "loader/keep/media.h"
#include "loader/keep/moving.h"
#include "loader/keep/timer.h"
#include "resident/firmware.h"
#include "resident/resident.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

/* Left free for the firmware's drivers to allocate from. */
#define HEADROOM (4 * MIB)

#define PCID_MASK 0xfff

static bool update_map(struct map_snapshot *snapshot, struct problem *problem)
{
    EFI_STATUS status = snapshot_update(snapshot);

    return !EFI_ERROR(status) ||
           refuse(problem, "cannot read the memory map: %s", status_name(status));
}

/* As high as it can be, which is where the firmware allocates first. */
static bool set_headroom_aside(struct memory_map *map)
{
    for (size_t i = map->count; i--;) {
        uint64_t end = lesser(map->ranges[i].end, FOUR_GIB);

        if (map->ranges[i].use == MEMORY_FREE && map->ranges[i].start + HEADROOM <= end)
            return memory_map_add(map, end - HEADROOM, end, MEMORY_BOOT_SERVICES);
    }
    return false;
}

bool keep_prepare(struct plan *plan, struct problem *problem)
{
    struct memory_map *map = &plan->snapshot.map;

    snapshot_follow_allocations(&plan->snapshot);
    if (!media_prepare(&plan->launch, map, problem))
        return false;
    struct kept_firmware *kept = plan->kept = allocate_kept(sizeof(*kept));
    if (kept)
        moving_prepare(memset(kept, 0, sizeof(*kept)), map);
    if (!update_map(&plan->snapshot, problem))
        return false;
    if (!kept || !set_headroom_aside(map))
        return refuse(problem, "no memory left below 4 GiB to keep the firmware running");
    claim_free(map, PAGE_SIZE, UINT64_MAX);
    return true;
}

static void relabel(struct memory_map *map, enum memory_use from, enum memory_use to)
{
    for (size_t i = 0; i < map->count; i++)
        if (map->ranges[i].use == from)
            map->ranges[i].use = to;
}

void keep_divide_map(struct plan *plan)
{
    struct memory_map *map = &plan->snapshot.map;

    /* A shell or a boot manager has loader memory too, and may have hooks in the firmware. */
    relabel(map, MEMORY_LOADER, MEMORY_FREE);
    mark_allocations(map);
    relabel(map, MEMORY_FREE, MEMORY_BOOT_SERVICES);
    moving_mark(plan->kept, map);
}

/* Page 0 is left out: it is swapped whatever the map says. */
static bool share_low_memory(struct kept_firmware *kept, const struct memory_map *map,
                             uint32_t low_end)
{
    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count;
         range++) {
        uint64_t start = range->start ? range->start : PAGE_SIZE, end = lesser(range->end, low_end);

        if (range->use != MEMORY_BOOT_SERVICES || start >= end)
            continue;

        struct shared_range *shared = &kept->shared[kept->shared_count++];
        *shared = (struct shared_range){(void *)(uintptr_t)start, allocate_kept(end - start),
                                        end - start};
        if (!shared->other)
            return false;
    }
    return true;
}

bool keep_commit(struct plan *plan, struct problem *problem)
{
    struct kept_firmware *kept = plan->kept;
    struct cpu_state *cpu = &kept->cpu;

    if (!update_map(&plan->snapshot, problem))
        return false;
    keep_divide_map(plan);
    if (!share_low_memory(kept, &plan->snapshot.map, plan->bios.ebda + plan->bios.low_size))
        return refuse(problem, "no memory left below 4 GiB for the firmware's low memory");
    display_reserve_processor(&plan->display);
    keyboards_share(&plan->machine.hardware);
    devices_take_from_firmware();
    if (plan->machine.acpi.intel_iommu_count || plan->machine.acpi.amd_iommu_count)
        plan->machine.keeps_iommus = !dma_protection_give_up();
    timer_replace_driver(&kept->timer);
    owners_start();

    *cpu = cpu_state_read();
    cpu->idtr = resident.cpu.idtr;
    if (cpu->cr4 & CR4_PCIDE)
        cpu->cr3 &= ~(uintptr_t)PCID_MASK;
    cpu->cr4 &= ~(CR4_PCIDE | CR4_CET);
    moving_commit(kept);
    fpu_save(&kept->fpu);
    return true;
}
