#include "parse_settings.h"

#include <string.h>

#include "loader/settings/encoding.h"
#include "loader/settings/line.h"
#include "loader/settings/path.h"
#include "require.h"

struct menu parsed;
struct problem parse_problem;

static void check_entry(const struct settings *entry)
{
    char resolved[PATH_ROOM];
    struct problem ignored;

    REQUIRE(settings_check(entry, &ignored) && entry->module_count <= MAX_MODULES);
    REQUIRE(text_check(entry->title, &ignored) && text_check(entry->args, &ignored));
    REQUIRE((entry->payload_source == PAYLOAD_TOUR) == !*entry->payload);
    REQUIRE(entry->drive_count <= MAX_DRIVES && entry->payload_source != PAYLOAD_DISK_ALL);
    for (size_t i = 0; i < entry->drive_count; i++)
        REQUIRE(*entry->drives[i].name && text_check(entry->drives[i].name, &ignored));
    if (path_resolve(resolved, "/EFI/BOOT", entry->payload, &ignored))
        REQUIRE(*resolved == '/' && !strstr(resolved, "/../") && !strchr(resolved, '\\'));
}

bool parse_settings(const void *bytes, size_t size)
{
    static char *text;

    free(text);
    text = malloc(SETTINGS_TEXT_ROOM(size));
    if (!settings_size_check("s.ini", size, &parse_problem) ||
        !settings_decode("s.ini", bytes, size, text, &parse_problem) ||
        !ini_parse("s.ini", text, &parsed, &parse_problem)) {
        REQUIRE(!strncmp(parse_problem.text, "s.ini:", 6) && !strchr(parse_problem.text, '\n'));
        return false;
    }
    REQUIRE(parsed.default_entry < parsed.entry_count && parsed.entry_count <= MAX_ENTRIES);
    for (size_t i = 0; i < parsed.entry_count; i++)
        check_entry(&parsed.entries[i]);
    return true;
}

bool parse_settings_text(const char *text)
{
    return parse_settings(text, strlen(text));
}
