#include "keep/keep.h"

#include <x86/cpu.h>
#include <x86/io.h>

#include "firmware/allocate.h"
#include "firmware/console.h"
#include "keep/keyboards.h"
#include "keep/media.h"
#include "machine/clock.h"
#include "machine/stopwatch.h"
#include "resident/apic.h"
#include "resident/firmware.h"
#include "resident/resident.h"
#include "resident/usb_owner.h"
#include "text/bytes.h"

/* Left free for the firmware's drivers to allocate from. */
#define HEADROOM (4 * MIB)

/* In microseconds. */
#define USUAL_TICK     10000
#define SHORTEST_TICK  4000
#define TIMER_PATIENCE 250000

#define TIMER_UNITS_PER_MICROSECOND 10
#define PCID_MASK                   0xfff

/* The Platform Initialization specification's timer protocol, as far as it is needed. */
static const EFI_GUID timer_protocol_guid = {
    0x26baccb3, 0x6f42, 0x11d4, {0xbc, 0xe7, 0x00, 0x80, 0xc7, 0x3c, 0x88, 0x81}};

struct timer_protocol {
    void *register_handler;
    EFI_STATUS(EFIAPI *set_period)(struct timer_protocol *self, UINT64 period);
    EFI_STATUS(EFIAPI *get_period)(struct timer_protocol *self, UINT64 *period);
};

struct kept_memory {
    struct kept_firmware firmware;
    struct native_gate idt[IVT_VECTORS];
};

static struct kept_memory *kept;
static uint32_t tick_microseconds;
static uint8_t timer_vector;

static uint32_t firmware_tick(void)
{
    struct timer_protocol *timer = protocol_anywhere(timer_protocol_guid);
    UINT64 period;

    if (!timer || EFI_ERROR(timer->get_period(timer, &period)) || !period)
        return USUAL_TICK;
    period /= TIMER_UNITS_PER_MICROSECOND;
    /* USB keys come only as often as it ticks. */
    if (period > USUAL_TICK &&
        !EFI_ERROR(timer->set_period(timer, USUAL_TICK * TIMER_UNITS_PER_MICROSECOND)))
        return USUAL_TICK;
    return period < SHORTEST_TICK ? SHORTEST_TICK : period;
}

bool keep_prepare(struct plan *plan, struct problem *problem)
{
    if (!media_prepare(&plan->launch, &plan->snapshot.map, problem))
        return false;
    tick_microseconds = firmware_tick();
    kept = allocate_kept(sizeof(*kept));

    void *headroom = allocate_kept(HEADROOM);
    if (!kept || !headroom)
        return refuse(problem, "no memory left below 4 GiB to keep the firmware running");
    memset(kept, 0, sizeof(*kept));
    claim_range(PAGE_SIZE, UINT64_MAX);
    release(headroom);
    return true;
}

static void relabel(struct memory_map *map, enum memory_use from, enum memory_use to)
{
    for (size_t i = 0; i < map->count; i++)
        if (map->ranges[i].use == from)
            map->ranges[i].use = to;
}

void keep_divide_map(struct memory_map *map)
{
    /* A shell or a boot manager has loader memory too, and may have hooks in the firmware. */
    relabel(map, MEMORY_LOADER, MEMORY_FREE);
    mark_scratch(map);
    relabel(map, MEMORY_FREE, MEMORY_BOOT_SERVICES);
}

/* Page 0 is left out: at most it holds an interrupt table, which UEFI drivers do not use. */
static bool share_low_memory(const struct memory_map *map, uint32_t low_end)
{
    struct kept_firmware *firmware = &kept->firmware;

    for (const struct memory_range *range = map->ranges; range < map->ranges + map->count;
         range++) {
        uint64_t start = range->start ? range->start : PAGE_SIZE, end = lesser(range->end, low_end);

        if (range->use != MEMORY_BOOT_SERVICES || start >= end)
            continue;

        struct shared_range *shared = &firmware->shared[firmware->shared_count++];
        *shared = (struct shared_range){(void *)(uintptr_t)start, allocate_kept(end - start),
                                        end - start};
        if (!shared->other)
            return false;
    }
    return true;
}

bool keep_commit(struct plan *plan, struct problem *problem)
{
    struct cpu_state *cpu = &kept->firmware.cpu;
    EFI_STATUS status = snapshot_update(&plan->snapshot);

    if (EFI_ERROR(status))
        return refuse(problem, "cannot read the memory map: %s", status_name(status));
    keep_divide_map(&plan->snapshot.map);
    if (!share_low_memory(&plan->snapshot.map, plan->bios.ebda + plan->bios.low_size))
        return refuse(problem, "no memory left below 4 GiB for the firmware's low memory");
    display_reserve_processor(&plan->display);
    keyboards_share(&plan->machine.hardware);
    usb_owner_watch();

    *cpu = cpu_state_read();
    memcpy(kept->idt, (void *)cpu->idtr.base, lesser(cpu->idtr.limit + 1, sizeof(kept->idt)));
    cpu->idtr = resident.cpu.idtr;
    if (cpu->cr4 & CR4_PCIDE)
        cpu->cr3 &= ~(uintptr_t)PCID_MASK;
    cpu->cr4 &= ~(CR4_PCIDE | CR4_CET);
    fpu_save(&kept->firmware.fpu);
    return true;
}

/* No protocol tells the vector. But UEFI has one interrupt only, so the first to come is it. */
void keep_find_timer(void)
{
    uint32_t start = microseconds();

    resident.last_vector = 0;
    enable_interrupts();
    for (bool late = false; !resident.last_vector && !late; io_delay())
        late = microseconds() - start > TIMER_PATIENCE;
    disable_interrupts();
    timer_vector = resident.last_vector;
    if (!timer_vector)
        announce("the firmware's timer was not found: its keyboards may not work");

    /* Nothing writes low memory before this. */
    for (unsigned i = 0; i < kept->firmware.shared_count; i++) {
        const struct shared_range *range = &kept->firmware.shared[i];
        memcpy(range->other, range->memory, range->size);
    }
}

void keep_connect(void)
{
    struct kept_firmware *firmware = &kept->firmware;

    firmware->tick_cycles = ((uint64_t)tick_microseconds << 32) / stopwatch_cycle_time();
    if (apic_is_enabled())
        firmware->tick_apic_counts = apic_timer_counts(tick_microseconds);
    firmware_connect(firmware, timer_vector ? &kept->idt[timer_vector] : NULL);
}
