/*
 * Checks settings and payloads for the downshift command. A failure is one line on the standard
 * error. `stick` and `settings` print tab-separated lines:
 *   entry, its title, its payload as the settings name it, what that is (if it was opened)
 *   start, the base of the payload's addresses, its first instruction from there (both in hex),
 *       its file on the host
 *   file, its path on the stick, its path on the host
 *   assist, if the entry says assist = yes
 *   writable, the path on the stick of a payload that may be written (empty for a real disk),
 *       the size that the loader fills it out to
 */
#include <contract/dos.h>
#include <hw/memory_map.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "inspect.h"
#include "machine.h"
#include "merge.h"
#include "settings/path.h"

#define EXIT_USAGE 2

static struct menu menu;
static struct load load;
static struct launch launch;

static bool inspect(const struct request *request, struct problem *problem)
{
    struct settings settings = menu.entries[menu.default_entry];

    settings.payload_source = PAYLOAD_FILE;
    settings.payload = request->subject;
    files_attach(request, false);
    if (!machine_load(&settings, &load, &launch, problem))
        return false;
    inspect_print(&load);
    return true;
}

static bool print_writable(const struct settings *entry, bool loaded, struct problem *problem)
{
    char on_stick[PATH_ROOM] = "/";

    if (entry->payload_source == PAYLOAD_FILE &&
        !path_resolve(on_stick, LOADER_FOLDER, entry->payload, problem))
        return false;
    printf("writable\t%s\t%llu\n", on_stick + 1, loaded ? (unsigned long long)launch.full_size : 0);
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
    /* The tour has no file, but its args have a limit too. */
    bool loads = open_payload &&
                 (entry->payload_source == PAYLOAD_FILE || entry->payload_source == PAYLOAD_TOUR);

    if (loads && !machine_load(entry, &load, &launch, problem))
        return false;
    printf("entry");
    print_field(entry->title);
    print_field(*entry->payload ? entry->payload : "the tour");
    print_field(loads ? load.summary : "");
    putchar('\n');
    if (entry->assist == ASSIST_YES)
        printf("assist\n");
    if (open_payload)
        print_start(entry);
    return !entry->writable || !*entry->payload || print_writable(entry, loads, problem);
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
