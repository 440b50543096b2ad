#include "loader/settings/drive_keys.h"

#include "loader/settings/line.h"
#include "loader/settings/words.h"

#define MAX_DISK_NUMBER 255

const char *disk_id_in(const char *name)
{
    return after_word(name, "disk:id=");
}

/* False if the name starts as a real disk's does, but is none. */
static bool find_source(struct drive_setting *drive)
{
    const char *disk = after_word(drive->name, "disk:");
    uint32_t number = 0;

    if (!disk)
        drive->source = *drive->name ? PAYLOAD_FILE : PAYLOAD_TOUR;
    else if (same_word(disk, "self"))
        drive->source = PAYLOAD_DISK_SELF;
    else if (same_word(disk, "all"))
        drive->source = PAYLOAD_DISK_ALL;
    else if (disk_id_in(drive->name) && *skip_blanks(disk_id_in(drive->name)))
        drive->source = PAYLOAD_DISK_ID;
    else if (is_number(disk, MAX_DISK_NUMBER, &number))
        drive->source = PAYLOAD_DISK_NUMBER;
    else
        return false;
    drive->disk_number = number;
    return true;
}

bool set_payload(struct settings *settings, const char *value, struct problem *problem)
{
    struct drive_setting payload = {.name = value};

    if (!find_source(&payload) || payload.source == PAYLOAD_DISK_ALL)
        return refuse(problem,
                      "payload cannot be \"%.*s\"; did you mean \"disk:self\", or a number "
                      "as in \"disk:1\", or \"disk:id=\" and a serial number?",
                      QUOTED_MAX, value);
    settings->payload = value;
    settings->payload_source = payload.source;
    settings->disk_number = payload.disk_number;
    return true;
}

bool add_drive(struct settings *settings, char *value, struct problem *problem)
{
    struct drive_setting drive = {.writable = value_cut_word(value, "writable")};

    if (settings->drives_inherited || !*value)
        settings->drive_count = 0;
    settings->drives_inherited = false;
    if (!*value)
        return true;
    if (settings->drive_count == MAX_DRIVES)
        return refuse(problem, "more than %d drives", MAX_DRIVES);
    drive.name = value_unquote(value);
    if (!find_source(&drive) || drive.source == PAYLOAD_TOUR)
        return refuse(problem,
                      "drive cannot be \"%.*s\"; it takes an image, disk:self, disk:all, "
                      "disk:id=TEXT or a number as in disk:1, and then perhaps the word writable",
                      QUOTED_MAX, drive.name);
    settings->drives[settings->drive_count++] = drive;
    return true;
}
