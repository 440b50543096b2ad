#include "loader/keep/choice.h"

#include "loader/firmware/console.h"

/* What cannot work at all without the firmware. */
static const char *need_of_drives(const struct plan *plan)
{
    if (plan->settings.payload_source >= PAYLOAD_DISK_SELF)
        return "the payload is a real disk";
    for (unsigned slot = 0; slot < DRIVE_SLOTS; slot++) {
        const struct origin *origin = &plan->launch.origins[slot];

        if (origin->disk)
            return "a drive is a real disk";
        if (origin->writable)
            return slot < PAYLOAD_SLOTS ? "writable = yes" : "a drive is writable";
        if (origin->file)
            return "the image does not fit in RAM";
    }
    return NULL;
}

static const char *need_of_machine(const struct plan *plan)
{
    if (plan->machine.hardware.firmware_keys)
        return "a keyboard is not PS/2";
    return plan->display.needs_firmware ? "the display has no framebuffer" : NULL;
}

bool choose_firmware(struct plan *plan, struct problem *problem)
{
    enum firmware_choice choice = plan->settings.firmware;
    const char *reason = need_of_drives(plan), *wish = need_of_machine(plan);

    if (reason && choice == FIRMWARE_EXIT)
        return refuse(problem, "firmware = exit cannot work: %s", reason);
    if (plan->display.needs_firmware && plan->settings.display == DISPLAY_CHOICE_FRAMEBUFFER &&
        choice == FIRMWARE_EXIT)
        return refuse(problem, "firmware = exit cannot work: the display has no framebuffer");
    if (choice == FIRMWARE_KEEP)
        reason = "firmware = keep";
    else if (choice == FIRMWARE_AUTO && !reason &&
             (plan->is_assisted || !plan->launch.takes_machine))
        reason = wish;

    plan->keep_firmware = reason;
    if (reason) {
        announce("keeping boot services: %s", reason);
        return true;
    }
    if (choice == FIRMWARE_EXIT)
        reason = "firmware = exit";
    else
        reason = plan->launch.takes_machine && !plan->is_assisted
                     ? "this payload takes the whole machine"
                     : "nothing needs them";
    announce("exiting boot services: %s", reason);
    if (plan->machine.hardware.firmware_keys)
        announce("without them, the BIOS reads only a PS/2 keyboard and the serial port");
    plan->machine.hardware.firmware_keys = FIRMWARE_KEYS_NONE;
    return true;
}
