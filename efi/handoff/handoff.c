#include "handoff/handoff.h"

#include <downshift/extension.h>
#include <hw/memory_map.h>
#include <x86/cpu.h>
#include <x86/exception.h>

#include "assist/assist.h"
#include "firmware/allocate.h"
#include "firmware/console.h"
#include "firmware/notices.h"
#include "formats/room.h"
#include "handoff/steps.h"
#include "keep/keep.h"
#include "machine/interrupts.h"
#include "machine/second_cpu.h"
#include "machine/serial.h"
#include "memory/low.h"
#include "memory/report.h"
#include "resident/disks/drives.h"
#include "resident/page_zero.h"
#include "resident/resident.h"
#include "rom/area.h"
#include "rom/describe.h"
#include "text/bytes.h"

static struct plan *plan;
static struct handoff handoff;
static uintptr_t loader_start, loader_size;

static enum memory_use strongest_free(void)
{
    return plan->keep_firmware ? MEMORY_LOADER : MEMORY_BOOT_SERVICES;
}

static void announce_page_zero(const struct memory_map *map)
{
    const struct memory_range *range = memory_map_find(map, 0);

    /* Firmware often reserves it, or leaves it out, only to catch null pointers. */
    if (range && range->use > MEMORY_RESERVED && !plan->is_assisted)
        announce("the firmware keeps page 0 (%s): it gets it back only during calls to it",
                 memory_use_name(range->use));
}

bool handoff_prepare(struct plan *prepared, struct problem *problem)
{
    struct map_snapshot *snapshot = &prepared->snapshot;

    plan = prepared;
    if (!snapshot_renew_room(snapshot) ||
        !(plan->e820 = allocate_kept(snapshot->map.capacity * sizeof(*plan->e820))))
        return refuse(problem, "no memory left below 4 GiB for the memory map");
    if (!context_build(&plan->context, snapshot, &plan->machine, &plan->display, plan->bios.address,
                       plan->is_assisted, problem) ||
        (IS_ASSISTED(plan) && !assist_prepare(plan, problem)))
        return false;

    if (plan->machine.leave_x2apic && !second_cpu_allocate())
        return refuse(problem, "no memory left below 4 GiB for the other CPUs");
    if (plan->settings.verbose)
        steps_show_on(&plan->display, plan->machine.hardware.serial_port);
    if (plan->keep_firmware && !keep_prepare(plan, problem))
        return false;
    if (IS_ASSISTED(plan) && !assist_hide_host(problem))
        return false;

    /* The placements' ranges are claimed, so what the firmware has taken since lies elsewhere. */
    snapshot_follow_allocations(snapshot);
    announce_page_zero(&snapshot->map);
    if (plan->keep_firmware)
        keep_divide_map(&snapshot->map);
    mark_low_memory(&snapshot->map, plan->bios.ebda, plan->bios.low_size);
    return placements_check(plan->launch.placements, plan->launch.placement_count, &snapshot->map,
                            strongest_free(), problem);
}

static void describe_to_bios(void)
{
    const struct launch *launch = &plan->launch;

    mark_low_memory(&plan->snapshot.map, plan->bios.ebda, plan->bios.low_size);
    handoff = (struct handoff){
        .cd_boot = launch->cd_boot,
        .display = plan->display.display,
        .memory = report_memory(&plan->snapshot.map, strongest_free(), plan->e820),
        .hardware = plan->machine.hardware,
        .overlays = plan->bios.overlays,
        .v86_pages = plan->context.v86_pages,
        .bounce = address_of(drives.bounce),
        .on_exit = plan->settings.on_exit,
        .verbose = plan->settings.verbose,
        .firmware_kept = plan->keep_firmware,
    };
    memcpy(handoff.drives, launch->drives, sizeof(handoff.drives));
    handoff.memory.entries = address_of(plan->e820);
}

static void write_directly(uint32_t address, const void *from, size_t size)
{
    memcpy((void *)(uintptr_t)address, from, size);
}

static _Noreturn void start_bios(void)
{
    if (!IS_ASSISTED(plan)) {
        bios_install(&plan->bios, &plan->context, &handoff, write_directly);
        resident_descend(0);
    }
    bios_install(&plan->bios, &plan->context, &handoff, assist_write);
    assist_descend(&plan->context);
}

void handoff_end_with(const char *text, uint8_t exit_code)
{
    static const char *first_report;

    if (first_report) {
        serial_print(handoff.hardware.serial_port, first_report);
        if (IS_ASSISTED(plan))
            assist_show_last_words(first_report);
        for (;;)
            halt();
    }
    first_report = text;

    cpu_state_load(&resident.cpu);
    page_zero_take_back();
    resident.on_interrupt = NULL;
    interrupts_silence(&plan->machine);
    machine_become_legacy(&plan->machine, true);
    if (IS_ASSISTED(plan))
        assist_start(plan, &handoff);
    handoff.notices = notices_instead(text);
    handoff.start = (struct start){.mode = START_NOTHING, .eax = exit_code};
    start_bios();
}

static void report_fault(const struct fault *fault)
{
    static char report[PROBLEM_SIZE];
    uintptr_t offset = fault->address - loader_start;
    bool is_ours = offset < loader_size;

    if (!*report)
        format_text(report, sizeof(report),
                    "\ndownshift: exception %s in the %s at %s%lXh, error code %lXh, CR2=%lXh\n",
                    exception_mnemonic(fault->vector), is_ours ? "loader" : "firmware",
                    is_ours ? "offset " : "", (unsigned long)(is_ours ? offset : fault->address),
                    (unsigned long)fault->error_code, (unsigned long)read_cr2());
    /* Whatever went wrong, the firmware is not to be trusted with the reset. */
    resident.runtime_services = NULL;
    handoff_end_with(report, DOWNSHIFT_EXIT_EXCEPTION + fault->vector);
}

/* A guess at firmware that locks the area as it leaves. None is known to. */
static void do_without_rom(void)
{
    struct launch *launch = &plan->launch;

    bios_move_low(&plan->bios);
    context_move_bios(&plan->context, plan->bios.address);
    announce("the firmware took the ROM area back: %u KiB of conventional memory are left",
             plan->bios.ebda / KIB);
    if (placement_within(launch, plan->bios.ebda, CONVENTIONAL_END)) {
        announce("error: the payload needs more");
        *launch = (struct launch){.start = {.mode = START_NOTHING, .eax = DOWNSHIFT_EXIT_ERROR}};
    }
}

static void take_over_chips(void)
{
    step("silencing interrupts");
    interrupts_silence(&plan->machine);
    if (plan->keep_firmware)
        keep_take_over();
    if (plan->machine.leave_x2apic) {
        step("ending x2APIC mode on the other CPUs");
        other_cpus_leave_x2apic_mode(&plan->machine.acpi, &plan->context.gdtr);
    }
    step("setting up IOMMU, APIC, 8259s, clock");
    machine_become_legacy(&plan->machine, plan->keep_firmware);
}

static void under_own_tables(void)
{
    struct launch *launch = &plan->launch;

    page_zero_save();
    step("checking the ROM area");
    if (plan->bios.rom && !rom_area_holds_data(plan->bios.rom))
        do_without_rom();
    describe_to_bios();
    take_over_chips();
    step("starting the display and its CPU");
    display_start(&plan->display, &plan->context.gdtr, plan->keep_firmware);
    handoff.display = plan->display.display;
    if (IS_ASSISTED(plan)) {
        step("starting the assist");
        assist_start(plan, &handoff);
    }

    step("putting the payload in place");
    if (launch->complete)
        launch->complete(launch, &handoff);
    if (IS_ASSISTED(plan))
        assist_carry_out(launch->placements, launch->placement_count);
    else
        placements_carry_out(launch->placements, launch->placement_count);

    step("writing the BIOS's tables");
    struct mp_machine processors = describe_processors(&plan->machine);
    /* Another processor would run bare, and find none of the stand-ins. */
    if (plan->is_assisted && processors.cpu_count) {
        processors.cpus = &processors.boot_cpu;
        processors.cpu_count = 1;
    }
    bios_write_tables(&plan->bios, &processors, &handoff,
                      IS_ASSISTED(plan) ? assist_write : write_directly);
    handoff.start = launch->start;
    handoff.notices = notices_for_bios(plan->settings.verbose);
    step("going down to real mode and the BIOS");
    start_bios();
}

void hand_off(struct plan *prepared)
{
    plan = prepared;
    loader_start = (uintptr_t)loaded_image->ImageBase;
    loader_size = loaded_image->ImageSize;
    resident.runtime_services = system_table->RuntimeServices;
    resident.has_sleep_port = plan->machine.hardware.sleep_port;
    resident.on_fault = report_fault;
    step("loading our own GDT and page tables");
    context_enter(&plan->context, under_own_tables);
}
