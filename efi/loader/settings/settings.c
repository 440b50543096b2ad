#include "loader/settings/settings.h"

void settings_reset(struct settings *settings)
{
    *settings = (struct settings){.title = "", .on_exit = EXIT_WAIT};
    settings_forget_payload(settings);
}

void settings_forget_payload(struct settings *settings)
{
    settings->payload_source = PAYLOAD_TOUR;
    settings->payload = settings->args = settings->initrd = "";
    settings->kind = KIND_AUTO;
    settings->module_count = settings->drive_count = 0;
    settings->writable = false;
}

bool settings_check(const struct settings *settings, struct problem *problem)
{
    if (settings_turn_a_vga(settings))
        return refuse(problem, "rotate needs a framebuffer; remove display = vga");
    if (settings->firmware != FIRMWARE_EXIT)
        return true;
    if (settings->payload_source >= PAYLOAD_DISK_SELF)
        return refuse(problem,
                      "payload = %s needs the firmware's disk driver; remove firmware = exit",
                      settings->payload);
    if (settings->writable)
        return refuse(problem,
                      "writable = yes needs the firmware's disk driver; remove firmware = exit");
    for (const struct drive_setting *drive = settings->drives;
         drive < settings->drives + settings->drive_count; drive++)
        if (drive->writable || drive->source != PAYLOAD_FILE)
            return refuse(problem,
                          "drive = %s%s needs the firmware's disk driver; remove firmware = exit",
                          drive->name, drive->writable ? " writable" : "");
    return true;
}
