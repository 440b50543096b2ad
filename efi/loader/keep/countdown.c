#include "loader/keep/countdown.h"

#include "loader/firmware/console.h"
#include "loader/keep/real_disks.h"
#include "time_units.h"

#define SECONDS          5
#define POLLS_PER_SECOND 20

static bool is_at_risk(const struct launch *launch, EFI_HANDLE disk)
{
    for (const struct origin *each = launch->origins; each < launch->origins + DRIVE_SLOTS; each++)
        if (each->writable && each->is_named_by_place && (!disk || each->disk == disk))
            return true;
    return false;
}

static bool escape_is_pressed(void)
{
    SIMPLE_INPUT_INTERFACE *console = system_table->ConIn;
    EFI_INPUT_KEY key;

    while (console && !EFI_ERROR(console->ReadKeyStroke(console, &key)))
        if (key.ScanCode == SCAN_ESC)
            return true;
    return false;
}

bool countdown_to_writing(const struct launch *launch, struct problem *problem)
{
    struct disk disks[MAX_DISKS];
    char text[DISK_TEXT_ROOM];
    bool is_cancelled = false;

    if (!is_at_risk(launch, NULL))
        return true;
    for (unsigned i = 0, count = disks_list_all(disks); i < count; i++)
        if (is_at_risk(launch, disks[i].handle))
            console_print("downshift: about to allow writes to disk:%u: %s\n", i,
                          disk_text(&disks[i], text));
    for (unsigned left = SECONDS * POLLS_PER_SECOND; left && !is_cancelled; left--) {
        if (left % POLLS_PER_SECOND == 0)
            console_print("\rdownshift: going on in %u s; Esc cancels", left / POLLS_PER_SECOND);
        boot_services->Stall(MICROSECONDS_PER_SECOND / POLLS_PER_SECOND);
        is_cancelled = escape_is_pressed();
    }
    console_print("\n");
    return !is_cancelled ||
           refuse(problem, "cancelled, and no disk was written; disk:id= names a disk for good");
}
