#include "loader/settings/ini.h"

#include "loader/settings/keys.h"
#include "loader/settings/line.h"
#include "loader/settings/words.h"

struct parser {
    struct menu *menu;
    struct problem *problem;
    struct settings *entry;
    unsigned line;       /* where a problem is reported */
    unsigned entry_line; /* the last line that could make the entry contradict itself */
    unsigned turn_line;  /* the same, for rotate and display */
    const char *default_name;
    unsigned default_line;
};

static bool end_entry(struct parser *parser)
{
    if (settings_check(parser->entry, parser->problem))
        return true;
    parser->line = settings_turn_a_vga(parser->entry) ? parser->turn_line : parser->entry_line;
    return false;
}

static bool begin_entry(struct parser *parser, const char *title)
{
    struct menu *menu = parser->menu;

    if (menu->entry_count && !end_entry(parser))
        return false;
    if (menu->entry_count == MAX_ENTRIES)
        return refuse(parser->problem, "more than %d entries", MAX_ENTRIES);
    for (size_t i = 0; i < menu->entry_count; i++)
        if (same_word(title, menu->entries[i].title))
            return refuse(parser->problem, "a second entry is named [%.*s]; rename one", QUOTED_MAX,
                          title);
    parser->entry = &menu->entries[menu->entry_count++];
    *parser->entry = menu->common;
    parser->entry->title = title;
    parser->entry->modules_inherited = parser->entry->drives_inherited = true;
    return true;
}

static bool set_timeout(struct parser *parser, const char *value)
{
    if (same_word(value, "never"))
        parser->menu->timeout = TIMEOUT_NEVER;
    else if (!is_number(value, MAX_TIMEOUT, &parser->menu->timeout))
        return refuse(parser->problem,
                      "timeout cannot be \"%.*s\"; it takes whole seconds from 0 to %d, or never",
                      QUOTED_MAX, value, MAX_TIMEOUT);
    return true;
}

static bool take_line(struct parser *parser, char *text)
{
    bool above_entries = !parser->menu->entry_count;
    struct line line;
    enum key key;

    if (!line_parse(text, &line, parser->problem))
        return false;
    if (line.kind == LINE_EMPTY)
        return true;
    if (line.kind == LINE_SECTION)
        return begin_entry(parser, line.name);
    if (!key_find(line.name, &key, parser->problem))
        return false;
    if (key == KEY_TIMEOUT && above_entries)
        return set_timeout(parser, line.value);
    if (key == KEY_DEFAULT && above_entries) {
        parser->default_name = line.value;
        parser->default_line = parser->line;
        return true;
    }
    if (key == KEY_PAYLOAD || key == KEY_FIRMWARE || key == KEY_WRITABLE || key == KEY_DRIVE)
        parser->entry_line = parser->line;
    if (key == KEY_ROTATE || key == KEY_DISPLAY)
        parser->turn_line = parser->line;
    return key_set(parser->entry, key, line.value, parser->problem);
}

/* A name wins over a number, so that an entry may be called [2]. */
static bool find_default(struct parser *parser)
{
    struct menu *menu = parser->menu;
    const char *name = parser->default_name;
    const char *titles[MAX_ENTRIES + 1] = {NULL};
    uint32_t number;

    for (size_t i = 0; i < menu->entry_count; i++)
        titles[i] = menu->entries[i].title;

    int index = *name ? find_word(name, titles) : 0;
    if (index < 0 && is_number(name, menu->entry_count, &number))
        index = (int)number - 1;
    if (index >= 0) {
        menu->default_entry = index;
        return true;
    }
    parser->line = parser->default_line;
    if (!*menu->entries[0].title)
        return refuse(parser->problem, "default is \"%.*s\", but there is no [entry]", QUOTED_MAX,
                      name);
    return refuse(parser->problem,
                  "default cannot be \"%.*s\"; did you mean \"%s\"? It takes an entry's name, or "
                  "its number from 1 to %zu",
                  QUOTED_MAX, name, nearest_word(name, titles), menu->entry_count);
}

static bool parse(struct parser *parser, char *text)
{
    for (char *line; (line = line_take(&text));) {
        parser->line++;
        if (!take_line(parser, line))
            return false;
    }
    if (!parser->menu->entry_count && !begin_entry(parser, ""))
        return false;
    return end_entry(parser) && find_default(parser);
}

bool ini_parse(const char *name, char *text, struct menu *menu, struct problem *problem)
{
    struct parser parser = {menu, problem, &menu->common, .default_name = ""};

    settings_reset(&menu->common);
    menu->entry_count = 0;
    menu->timeout = DEFAULT_TIMEOUT;
    return parse(&parser, text) || refuse(problem, "%s:%u: %s", name, parser.line, problem->text);
}
