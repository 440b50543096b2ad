/* Downshift's boot sequence, from the firmware's call to real mode. */
#include "handoff/handoff.h"
#include "handoff/steps.h"
#include "loader/assist/assist.h"
#include "loader/display/display.h"
#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/firmware/memory_map.h"
#include "loader/keep/choice.h"
#include "loader/keep/countdown.h"
#include "loader/keep/devices.h"
#include "loader/keep/disks.h"
#include "loader/keep/keep.h"
#include "loader/keep/keyboards.h"
#include "loader/loading/configure.h"
#include "loader/loading/payload.h"
#include "loader/log.h"
#include "loader/machine/machine.h"
#include "loader/machine/serial.h"
#include "loader/prepare/bios.h"
#include "loader/prepare/prepare.h"
#include "loader/rom/area.h"
#include "resident/chips/serial.h"
#include "resident/notices.h"
#include "uefi/firmware.h"

static struct plan plan;

static bool start_notices(void)
{
    char *memory = allocate_kept(NOTICES_SIZE);

    if (memory)
        notices_start(memory);
    return memory;
}

static bool survey(struct problem *problem)
{
    if (!machine_survey(&plan.settings, &plan.machine, problem))
        return false;
    plan.machine.hardware.firmware_keys = keyboards_find(&plan.machine.hardware);
    if (plan.settings.verbose) {
        keyboards_describe();
        disks_describe();
    }
    return true;
}

static bool read_memory_map(struct problem *problem)
{
    return snapshot_take(&plan.snapshot) || refuse(problem, "cannot read the memory map");
}

static bool place_bios(struct problem *problem)
{
    plan.bios.rom = rom_area_open(&plan.settings, &plan.snapshot.map);
    return assist_choose(&plan, problem) && bios_plan(&plan.bios, &plan.snapshot.map, problem);
}

static bool load_payload(struct problem *problem)
{
    return payload_load(&plan.settings, &plan.snapshot.map, plan.bios.ebda, &plan.display.display,
                        &plan.launch, problem);
}

static bool may_hold_a_dos(void)
{
    return plan.launch.boots_image || plan.settings.payload_source >= PAYLOAD_DISK_SELF;
}

/* Whatever can fail does so here, while there is a firmware to go back to. */
static bool prepare(struct problem *problem)
{
    if (!settings_load(&plan.settings, problem) || !survey(problem) ||
        !display_choose(&plan.settings, &plan.machine.acpi, &plan.display, problem) ||
        !read_memory_map(problem) || !place_bios(problem) || !load_payload(problem) ||
        !countdown_to_writing(&plan.launch, problem) || !choose_firmware(&plan, problem) ||
        !devices_divide(&plan, problem))
        return false;
    plan.bios.has_upper_ram = !plan.bios.rom || plan.settings.rom == ROM_RAM || !may_hold_a_dos() ||
                              !rom_area_empty_upper_memory();
    machine_plan(&plan.machine, plan.keep_firmware, plan.is_assisted);
    if (!plan.keep_firmware)
        display_warn_of_exit(&plan.display);
    return handoff_prepare(&plan, problem);
}

static bool leave_firmware(struct problem *problem)
{
    if (plan.settings.verbose)
        log_save(&plan.snapshot.map);
    if (plan.keep_firmware)
        return keep_commit(&plan, problem);

    step("exiting boot services");
    EFI_STATUS status = exit_boot_services(&plan.snapshot);
    return !EFI_ERROR(status) ||
           refuse(problem, "the firmware refuses ExitBootServices: %s", status_name(status));
}

static void report(const struct problem *problem)
{
    char line[sizeof("downshift: error: \n") + PROBLEM_SIZE];

    format_text(line, sizeof(line), "downshift: error: %s\n", problem->text);
    /* The firmware's terminal soon gives up on a slow reader, in the middle of the line. */
    bool is_cut = !console_print("%s", line);
    if (is_cut)
        serial_print(serial_console(&plan.settings), "\n");
    if (is_cut || !console_has_serial())
        serial_print(serial_console(&plan.settings), line);
    if (plan.settings.verbose) {
        detail("error: %s", problem->text);
        log_save(&plan.snapshot.map);
    }
    if (plan.settings.on_exit == EXIT_WAIT)
        console_pause();
}

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    struct problem problem = {"no memory left below 4 GiB"};

    plan.way_down = &bare_way_down;
    firmware_attach(image, table);
    boot_services->SetWatchdogTimer(0, 0, 0, NULL);

    if (start_notices() && prepare(&problem) && leave_firmware(&problem))
        hand_off(&plan);

    report(&problem);
    rom_area_close();
    release_everything();
    return EFI_LOAD_ERROR;
}
