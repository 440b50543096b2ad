/*
 * Checks settings and payloads for the downshift command. A failure is one line on the standard
 * error. `stick` and `settings` print tab-separated lines:
 *   entry, its title, its payload as the settings name it, what that is (if it was opened)
 *   args, and on_exit: the entry's value of that key
 *   start, the base of the payload's addresses, its first instruction from there (both in hex),
 *       its file on the host
 *   file, its path on the stick, its path on the host
 *   assist, if the entry says assist = yes
 *   drive, its name in the settings, what it is (if it is an image that was opened)
 *   writable, the path on the stick of a payload or a drive that may be written (empty for a
 *       real disk), the size that the loader fills it out to
 */
#include <contract/dos.h>
#include <hw/memory_map.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "inspect.h"
#include "loader/settings/keys.h"
#include "loader/settings/path.h"
#include "machine.h"
#include "merge.h"

#define EXIT_USAGE 2

static struct menu menu;
static struct load load;
static struct launch launch;

static bool inspect(const struct request *request, struct problem *problem)
{
    struct settings settings = menu.entries[menu.default_entry];

    settings.payload_source = PAYLOAD_FILE;
    settings.payload = request->subject;
    settings.drive_count = 0;
    files_attach(request, false);
    if (!machine_load(&settings, &load, &launch, problem))
        return false;
    inspect_print(&load);
    return true;
}

static bool print_writable(const struct drive_setting *named, size_t slot, struct problem *problem)
{
    char on_stick[PATH_ROOM] = "/";

    if (!named->writable)
        return true;
    if (named->source == PAYLOAD_FILE &&
        !path_resolve(on_stick, LOADER_FOLDER, named->name, problem))
        return false;

    const char *listed = host_listed_as(on_stick);
    printf("writable\t%s\t%llu\n", (listed ? listed : on_stick) + 1,
           (unsigned long long)launch.origins[slot].full_size);
    return true;
}

static void print_field(const char *text)
{
    putchar('\t');
    for (; *text; text++)
        putchar(*text == '\t' ? ' ' : *text);
}

static void print_start(const struct settings *entry)
{
    const struct start *start = &launch.start;
    uint32_t segment = 0, offset = BOOT_SECTOR_ADDRESS;
    char found[PATH_MAX];

    if (entry->payload_source == PAYLOAD_TOUR ||
        (entry->payload_source == PAYLOAD_FILE && load.kind == KIND_COM)) {
        segment = DOS_PROGRAM_SEGMENT;
        offset = COM_ORIGIN;
    } else if (entry->payload_source == PAYLOAD_FILE && start->mode != START_BOOT_DRIVE) {
        offset = start->eip + (start->mode == START_REAL ? start->cs << PARAGRAPH_SHIFT : 0);
    }
    if (entry->payload_source != PAYLOAD_FILE || !host_find(entry->payload, found))
        *found = '\0';
    printf("start\t%x\t%x\t%s\n", segment << PARAGRAPH_SHIFT, offset, found);
}

static bool check_entry(const struct settings *entry, bool open_payload, struct problem *problem)
{
    struct drive_setting payload = payload_as_drive(entry);

    if (open_payload && !machine_load(entry, &load, &launch, problem))
        return false;
    printf("entry");
    print_field(entry->title);
    print_field(*entry->payload ? entry->payload : "the tour");
    print_field(open_payload ? load.summary : "");
    putchar('\n');
    printf("args");
    print_field(entry->args);
    printf("\non_exit\t%s\n", exit_names[entry->on_exit]);
    if (entry->assist == ASSIST_YES)
        printf("assist\n");
    if (open_payload)
        print_start(entry);
    if (*entry->payload && !print_writable(&payload, 0, problem))
        return false;
    for (size_t i = 0; i < entry->drive_count; i++) {
        printf("drive");
        print_field(entry->drives[i].name);
        print_field(drive_summaries[PAYLOAD_SLOTS + i]);
        putchar('\n');
        if (!print_writable(&entry->drives[i], PAYLOAD_SLOTS + i, problem))
            return false;
    }
    return true;
}

static bool check_entries(const struct request *request, struct problem *problem)
{
    files_attach(request, true);
    for (size_t i = 0; i < menu.entry_count; i++)
        if (!check_entry(&menu.entries[i], !strcmp(request->command, "stick"), problem))
            return false;
    return true;
}

int main(int count, char **arguments)
{
    static struct request request;
    struct problem problem;

    if (!request_parse(count, arguments, &request))
        return EXIT_USAGE;
    if (merge_settings(&request, &menu, &problem) &&
        (request.subject ? inspect(&request, &problem) : check_entries(&request, &problem)))
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", problem.text);
    return EXIT_FAILURE;
}
