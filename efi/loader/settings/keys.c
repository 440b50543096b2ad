#include "loader/settings/keys.h"

#include <hw/uart.h>

#include "loader/settings/drive_keys.h"
#include "loader/settings/words.h"

#define MAX_PICK          254   /* the last APIC ID that names one processor */
#define FIRST_SERIAL_PORT 0x100 /* the motherboard's own chips lie below */
#define LAST_SERIAL_PORT  (UINT16_MAX - UART_SCRATCH)
#define MIN_SERIAL_RATE   50
#define CHOICES_TEXT_SIZE 96

/* Each list is in the order of its enum. */
const char *const key_names[] = {"payload", "kind",     "args",    "module",   "initrd",  "drive",
                                 "on_exit", "serial",   "display", "firmware", "assist",  "rom",
                                 "cpus",    "acpi",     "sound",   "clock",    "screen",  "painter",
                                 "rotate",  "writable", "verbose", "default",  "timeout", NULL};
const char *const kind_names[] = {"auto",  "com",       "bootsector", "floppy", "disk",
                                  "cdrom", "multiboot", "linux",      NULL};
const char *const exit_names[] = {"wait", "poweroff", "reboot", NULL};
static const char *const display_names[] = {"auto", "vga", "framebuffer", "none", NULL};
static const char *const firmware_names[] = {"auto", "exit", "keep", NULL};
static const char *const auto_or_no[] = {"auto", "no", NULL};
static const char *const cpus_names[] = {"auto", "all", NULL};
static const char *const clock_names[] = {"auto", "pit", "hpet", "apic", NULL};
static const char *const rom_names[] = {"auto", "no", "ram", NULL};
static const char *const screen_names[] = {"auto", NULL};
static const char *const painter_names[] = {"auto", "first", NULL};
static const char *const rotate_names[] = {"0", "90", "180", "270", NULL};
static const char *const serial_names[] = {"auto", "off", NULL};
/* No at even places, yes at odd ones. */
static const char *const switch_names[] = {"no", "yes", "false", "true", "off",
                                           "on", "0",   "1",     NULL};

/* The same after "auto". */
static const char *const assist_names[] = {"auto", "no", "yes", "false", "true",
                                           "off",  "on", "0",   "1",     NULL};

static const char *const *const choices[KEY_COUNT] = {
    [KEY_KIND] = kind_names,         [KEY_ON_EXIT] = exit_names,   [KEY_DISPLAY] = display_names,
    [KEY_FIRMWARE] = firmware_names, [KEY_ASSIST] = assist_names,  [KEY_ROM] = rom_names,
    [KEY_CPUS] = cpus_names,         [KEY_ACPI] = auto_or_no,      [KEY_SOUND] = auto_or_no,
    [KEY_WRITABLE] = switch_names,   [KEY_VERBOSE] = switch_names, [KEY_CLOCK] = clock_names,
};

bool key_find(const char *name, enum key *key, struct problem *problem)
{
    int index = find_word(name, key_names);

    if (index < 0)
        return refuse(problem, "unknown key \"%.*s\"; did you mean \"%s\"?", QUOTED_MAX, name,
                      nearest_word(name, key_names));
    *key = index;
    return true;
}

static bool refuse_choice(enum key key, const char *value, struct problem *problem)
{
    char all[CHOICES_TEXT_SIZE];
    size_t length = 0;

    for (const char *const *word = choices[key]; *word; word++)
        length += format_text(all + length, sizeof(all) - length, length ? ", %s" : "%s", *word);
    if (!*value)
        return refuse(problem, "%s has no value; it takes %s", key_names[key], all);
    return refuse(problem, "%s cannot be \"%.*s\"; did you mean \"%s\"? It takes %s",
                  key_names[key], QUOTED_MAX, value, nearest_word(value, choices[key]), all);
}

static bool add_module(struct settings *settings, const char *value, struct problem *problem)
{
    if (settings->modules_inherited || !*value)
        settings->module_count = 0;
    settings->modules_inherited = false;
    if (settings->module_count == MAX_MODULES)
        return refuse(problem, "more than %d modules", MAX_MODULES);
    if (*value)
        settings->modules[settings->module_count++] = value;
    return true;
}

static bool set_serial(struct settings *settings, const char *value, struct problem *problem)
{
    int named = find_word(value, serial_names);
    const char *next = value;
    uint32_t port = 0, rate = 0;

    if (named < 0) {
        if (!read_number(&next, LAST_SERIAL_PORT, &port) || port < FIRST_SERIAL_PORT ||
            (*(next = skip_blanks(next)) && *next != ','))
            return refuse(problem,
                          "serial cannot be \"%.*s\"; did you mean \"%s\"? It takes auto, off, or "
                          "a port and an optional rate, as in 0x2f8,9600",
                          QUOTED_MAX, value, nearest_word(value, serial_names));
        if (*next && (!is_number(skip_blanks(next + 1), UART_MAX_RATE, &rate) ||
                      rate < MIN_SERIAL_RATE || UART_MAX_RATE % rate))
            return refuse(problem,
                          "serial cannot be \"%.*s\"; the rate must divide %d, as 9600 does, "
                          "and be %d or more",
                          QUOTED_MAX, value, UART_MAX_RATE, MIN_SERIAL_RATE);
    }
    settings->serial_choice = named < 0 ? SERIAL_PORT : named;
    settings->serial_port = port;
    settings->serial_rate = rate;
    return true;
}

static bool set_pick(struct pick *pick, enum key key, const char *const *words, const char *value,
                     struct problem *problem)
{
    int named = find_word(value, words);
    uint32_t number = 0;

    if (named < 0 && !is_number(value, MAX_PICK, &number))
        return refuse(problem, "%s cannot be \"%.*s\"; did you mean \"%s\", or a number up to %d?",
                      key_names[key], QUOTED_MAX, value, nearest_word(value, words), MAX_PICK);
    *pick = (struct pick){named < 0 ? PICK_NUMBER : named, number};
    return true;
}

/* With no "did you mean": what looks nearest to -90 is the opposite turn. */
static bool set_rotate(struct settings *settings, const char *value, struct problem *problem)
{
    int quarter_turns = find_word(value, rotate_names);

    if (quarter_turns < 0)
        return refuse(problem,
                      "rotate cannot be \"%.*s\"; it takes 0, 90, 180 or 270, in degrees clockwise",
                      QUOTED_MAX, value);
    settings->quarter_turns = quarter_turns;
    return true;
}

bool key_set(struct settings *settings, enum key key, char *value, struct problem *problem)
{
    int choice = choices[key] ? find_word(value, choices[key]) : 0;

    if (choice < 0)
        return refuse_choice(key, value, problem);
    switch (key) {
    case KEY_PAYLOAD:
        return set_payload(settings, value, problem);
    case KEY_DRIVE:
        return add_drive(settings, value, problem);
    case KEY_MODULE:
        return add_module(settings, value, problem);
    case KEY_SERIAL:
        return set_serial(settings, value, problem);
    case KEY_SCREEN:
        return set_pick(&settings->screen, key, screen_names, value, problem);
    case KEY_PAINTER:
        return set_pick(&settings->painter, key, painter_names, value, problem);
    case KEY_ROTATE:
        return set_rotate(settings, value, problem);
    case KEY_KIND:
        settings->kind = choice;
        return true;
    case KEY_ARGS:
        settings->args = value;
        return true;
    case KEY_INITRD:
        settings->initrd = value;
        return true;
    case KEY_ON_EXIT:
        settings->on_exit = choice;
        return true;
    case KEY_DISPLAY:
        settings->display = choice;
        return true;
    case KEY_FIRMWARE:
        settings->firmware = choice;
        return true;
    case KEY_ASSIST:
        settings->assist = !choice ? ASSIST_AUTO : choice % 2 ? ASSIST_NO : ASSIST_YES;
        return true;
    case KEY_ROM:
        settings->rom = choice;
        return true;
    case KEY_CPUS:
        settings->cpus = choice;
        return true;
    case KEY_ACPI:
        settings->acpi = choice;
        return true;
    case KEY_SOUND:
        settings->sound = choice;
        return true;
    case KEY_CLOCK:
        settings->clock = choice;
        return true;
    case KEY_WRITABLE:
        settings->writable = choice % 2;
        return true;
    case KEY_VERBOSE:
        settings->verbose = choice % 2;
        return true;
    default:
        return refuse(problem, "%s belongs in " SETTINGS_FILE_NAME ", above the first [entry]",
                      key_names[key]);
    }
}
