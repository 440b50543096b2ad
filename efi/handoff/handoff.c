#include "handoff/handoff.h"

#include <downshift/extension.h>
#include <hw/memory_map.h>
#include <x86/cpu.h>
#include <x86/exception.h>

#include "handoff/bios.h"
#include "handoff/cards.h"
#include "handoff/chips.h"
#include "handoff/context.h"
#include "handoff/display/display.h"
#include "handoff/interrupts.h"
#include "handoff/kept_firmware.h"
#include "handoff/rom_test.h"
#include "handoff/second_cpu.h"
#include "handoff/steps.h"
#include "memory/low.h"
#include "memory/report.h"
#include "resident/chips/serial.h"
#include "resident/disks/drives.h"
#include "resident/notices.h"
#include "resident/page_zero.h"
#include "resident/resident.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

#define LAST_WORDS_SIZE 1024

static struct plan *plan;
static struct handoff handoff;
static uintptr_t loader_start, loader_size;

static void describe_to_bios(void)
{
    const struct launch *launch = &plan->launch;

    mark_low_memory(&plan->snapshot.map, plan->bios.ebda, plan->bios.low_size);
    handoff = (struct handoff){
        .cd_boot = launch->cd_boot,
        .display = plan->display.display,
        .memory = (launch->takes_whole_map ? report_memory : report_memory_briefly)(
            &plan->snapshot.map, strongest_free(plan), plan->e820),
        .hardware = plan->machine.hardware,
        .overlays = plan->bios.overlays,
        .v86_pages = plan->context.v86_pages,
        .pci_routes = (uintptr_t)plan->description.pci_routes,
        .bounce = (uintptr_t)drives.bounce,
        .on_exit = plan->settings.on_exit,
        .verbose = plan->settings.verbose,
        .firmware_kept = plan->keep_firmware,
    };
    memcpy(handoff.drives, launch->drives, sizeof(handoff.drives));
    handoff.memory.entries = (uintptr_t)plan->e820;
}

static void write_directly(uint32_t address, const void *from, size_t size)
{
    memcpy((void *)(uintptr_t)address, from, size);
}

static void descend(__attribute__((unused)) const struct plan *prepared)
{
    resident_descend(0);
}

const struct way_down bare_way_down = {
    .write = write_directly, .carry_out = placements_carry_out, .descend = descend};

static void start_way_down(void)
{
    if (plan->way_down->start)
        plan->way_down->start(plan, &handoff);
}

static _Noreturn void start_bios(void)
{
    bios_install(plan, &handoff);
    plan->way_down->descend(plan);
    __builtin_unreachable();
}

static _Noreturn void give_up_with(const char *report)
{
    static char text[LAST_WORDS_SIZE];
    const struct way_down *way = plan->way_down;

    /* Even this may fault. */
    if (!*text) {
        format_text(text, sizeof(text), "\n%s%s", way->last_advice ? way->last_advice : "", report);
        serial_print(handoff.hardware.serial_port, text);
        if (way->show_last_words)
            way->show_last_words(text);
    }
    for (;;)
        halt();
}

void handoff_end_with(const char *text, uint8_t exit_code)
{
    static const char *first_report;

    if (first_report)
        give_up_with(first_report);
    first_report = text;

    cpu_state_load(&resident.cpu);
    page_zero_take_back();
    resident.on_interrupt = NULL;
    interrupts_silence(&plan->machine);
    machine_become_legacy(&plan->machine, true);
    start_way_down();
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
        kept_firmware_take_over(plan->kept);
    if (plan->machine.leave_x2apic) {
        step("ending x2APIC mode on the other CPUs");
        other_cpus_leave_x2apic_mode(&plan->machine.acpi, &plan->context.gdtr);
    }
    step("setting up IOMMU, APIC, 8259s, clock");
    machine_become_legacy(&plan->machine, plan->keep_firmware);
    cards_switch_on(plan);
}

static void under_own_tables(void)
{
    struct launch *launch = &plan->launch;

    page_zero_save();
    step("checking the ROM area");
    if (plan->bios.rom && !rom_area_holds_data(plan->bios.rom, plan->bios.has_upper_ram))
        do_without_rom();
    describe_to_bios();
    take_over_chips();
    step("starting the display and its CPU");
    display_start(&plan->display, &plan->context.gdtr, plan->keep_firmware,
                  launch->take_framebuffer);
    handoff.display = plan->display.display;
    start_way_down();

    step("putting the payload in place");
    if (launch->complete)
        launch->complete(launch, &handoff);
    if (plan->display.is_given_away)
        launch->take_framebuffer(launch, &handoff, &plan->display);
    plan->way_down->carry_out(launch->placements, launch->placement_count);

    step("writing the BIOS's tables");
    bios_write_tables(plan, &handoff);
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
