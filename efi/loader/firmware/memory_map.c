#include "loader/firmware/memory_map.h"

#include <x86/registers.h>

#include "loader/firmware/allocate.h"

/* For what is allocated between one look at the map and the last. */
#define SPARE_ENTRIES 128
/* What a usual payload adds, with room to spare. */
#define USUAL_GROWTH 32
/* A timer event or an exit callback can change the map after it was read. */
#define EXIT_ATTEMPTS 16

/* Newer than gnu-efi's list of types. */
#define EFI_PERSISTENT_MEMORY 14

static enum memory_use use_of(const EFI_MEMORY_DESCRIPTOR *descriptor)
{
    switch (descriptor->Type) {
    case EfiConventionalMemory:
        return MEMORY_FREE;
    case EfiLoaderCode:
    case EfiLoaderData:
        return MEMORY_LOADER;
    case EfiBootServicesCode:
    case EfiBootServicesData:
        return MEMORY_BOOT_SERVICES;
    case EfiRuntimeServicesCode:
    case EfiRuntimeServicesData:
        return MEMORY_RUNTIME;
    case EfiACPIReclaimMemory:
        return MEMORY_ACPI_TABLES;
    case EfiACPIMemoryNVS:
        return MEMORY_ACPI_NVS;
    case EfiUnusableMemory:
        return MEMORY_UNUSABLE;
    case EFI_PERSISTENT_MEMORY:
        return MEMORY_PERSISTENT;
    default:
        return MEMORY_RESERVED;
    }
}

const EFI_MEMORY_DESCRIPTOR *snapshot_descriptor(const struct map_snapshot *snapshot, UINTN index)
{
    UINTN offset = index * snapshot->stride;

    return offset < snapshot->size ? (const void *)((char *)snapshot->descriptors + offset) : NULL;
}

static EFI_STATUS read_descriptors(struct map_snapshot *snapshot)
{
    UINT32 version;

    snapshot->size = snapshot->room;
    return boot_services->GetMemoryMap(&snapshot->size, snapshot->descriptors, &snapshot->key,
                                       &snapshot->stride, &version);
}

void snapshot_follow_allocations(struct map_snapshot *snapshot)
{
    const EFI_MEMORY_DESCRIPTOR *each;
    uint64_t image = (uintptr_t)loaded_image->ImageBase;

    snapshot->map.count = 0;
    for (UINTN i = 0; (each = snapshot_descriptor(snapshot, i)); i++)
        memory_map_add(&snapshot->map, each->PhysicalStart,
                       each->PhysicalStart + each->NumberOfPages * PAGE_SIZE, use_of(each));
    memory_map_add(&snapshot->map, image, align_up(image + loaded_image->ImageSize, PAGE_SIZE),
                   MEMORY_RESERVED);
    mark_allocations(&snapshot->map);
}

EFI_STATUS snapshot_update(struct map_snapshot *snapshot)
{
    EFI_STATUS status = read_descriptors(snapshot);

    if (!EFI_ERROR(status))
        snapshot_follow_allocations(snapshot);
    return status;
}

/* The firmware's descriptors and our allocations, or 0 if it will not tell. */
static UINTN count_entries(void)
{
    struct map_snapshot empty = {0};

    if (read_descriptors(&empty) != EFI_BUFFER_TOO_SMALL)
        return 0;
    /* Some firmware gives the stride only with a buffer that is large enough. */
    return empty.size / sizeof(EFI_MEMORY_DESCRIPTOR) + allocation_count();
}

bool snapshot_take(struct map_snapshot *snapshot)
{
    UINTN count = count_entries();

    *snapshot = (struct map_snapshot){0};
    if (!count)
        return false;
    count += USUAL_GROWTH + SPARE_ENTRIES;
    /* Each range adds at most two boundaries, so the map cannot fill up. */
    snapshot->map.capacity = 2 * count;
    snapshot->room = count * sizeof(EFI_MEMORY_DESCRIPTOR);

    UINTN ranges_size = snapshot->map.capacity * sizeof(struct memory_range);
    snapshot->map.ranges = allocate_scratch(ranges_size + snapshot->room);
    if (!snapshot->map.ranges)
        return false;
    snapshot->descriptors = (void *)((char *)snapshot->map.ranges + ranges_size);
    return !EFI_ERROR(snapshot_update(snapshot));
}

bool snapshot_renew_room(struct map_snapshot *snapshot)
{
    if ((count_entries() + SPARE_ENTRIES) * sizeof(EFI_MEMORY_DESCRIPTOR) <= snapshot->room)
        return true;
    snapshot_release(snapshot);
    return snapshot_take(snapshot);
}

void snapshot_release(struct map_snapshot *snapshot)
{
    release(snapshot->map.ranges);
}

EFI_STATUS exit_boot_services(struct map_snapshot *snapshot)
{
    EFI_STATUS status = EFI_INVALID_PARAMETER;

    for (unsigned attempt = 0; attempt < EXIT_ATTEMPTS && status == EFI_INVALID_PARAMETER;
         attempt++) {
        status = read_descriptors(snapshot);
        if (!EFI_ERROR(status))
            status = boot_services->ExitBootServices(image_handle, snapshot->key);
    }
    if (!EFI_ERROR(status))
        snapshot_follow_allocations(snapshot);
    return status;
}
