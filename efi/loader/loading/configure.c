#include "loader/loading/configure.h"

#include "loader/firmware/allocate.h"
#include "loader/firmware/console.h"
#include "loader/loading/files.h"
#include "loader/loading/menu.h"
#include "loader/settings/encoding.h"
#include "loader/settings/options.h"
#include "text/bytes.h"

/* Notepad adds this, and Explorer then hides it. */
#define NOTEPAD_FILE_NAME SETTINGS_FILE_NAME ".txt"

/* The shell puts this protocol on the programs that it starts. */
static const EFI_GUID shell_parameters_guid = {
    0x752f3136, 0x4e16, 0x4fdc, {0xa2, 0x2a, 0xe5, 0xf4, 0x68, 0x12, 0xf4, 0xca}};

/* What the settings point into. */
struct workspace {
    struct menu menu;
    char options[OPTIONS_ROOM];
    uint8_t bytes[]; /* the file, then its text */
};

/* Without a file, `file` stays closed and empty. */
static bool open_settings(struct file *file, struct problem *problem)
{
    bool has_ini = file_exists(SETTINGS_FILE_NAME), has_txt = file_exists(NOTEPAD_FILE_NAME);

    *file = (struct file){.name = has_txt && !has_ini ? NOTEPAD_FILE_NAME : SETTINGS_FILE_NAME};
    if (has_txt && has_ini)
        announce("ignoring " NOTEPAD_FILE_NAME ", because " SETTINGS_FILE_NAME " is there too");
    else if (has_txt)
        announce("reading " NOTEPAD_FILE_NAME "; its proper name is " SETTINGS_FILE_NAME);
    return !(has_ini || has_txt) || file_open(file, file->name, FILE_READ, problem);
}

static struct workspace *allocate_workspace(const struct file *file, struct problem *problem)
{
    if (!settings_size_check(file->name, file->size, problem))
        return NULL;

    struct workspace *space =
        allocate_scratch(sizeof(*space) + file->size + SETTINGS_TEXT_ROOM(file->size));
    if (space)
        settings_reset(&space->menu.common);
    else
        problem_describe(problem, "%s: no memory to read it", file->name);
    return space;
}

static bool read_menu(const struct file *file, struct workspace *space, struct problem *problem)
{
    char *text = (char *)space->bytes + file->size;

    if (file->handle && !file->size)
        announce("%s is empty", file->name);
    return (!file->size || file_read(file, 0, space->bytes, file->size, problem)) &&
           settings_decode(file->name, space->bytes, file->size, text, problem) &&
           ini_parse(file->name, text, &space->menu, problem);
}

static bool choose(struct workspace *space, struct settings *settings, struct problem *problem)
{
    bool from_shell = protocol_on(image_handle, shell_parameters_guid);
    char trial[OPTIONS_ROOM];

    if (!options_decode(loaded_image->LoadOptions, loaded_image->LoadOptionsSize, from_shell,
                        space->options, problem))
        return false;

    /* A trial on blank settings shows a mistake before the menu does, and whether one is needed. */
    if (!options_apply(memcpy(trial, space->options, sizeof(trial)), settings, problem))
        return false;
    if (settings->payload_source == PAYLOAD_TOUR) {
        *settings = space->menu.entries[menu_choose(&space->menu)];
    } else {
        *settings = space->menu.common;
        settings_forget_payload(settings);
    }
    return options_apply(space->options, settings, problem);
}

bool settings_load(struct settings *settings, struct problem *problem)
{
    struct file file;

    settings_reset(settings);
    if (!open_settings(&file, problem))
        return false;

    struct workspace *space = allocate_workspace(&file, problem);
    bool loaded = space && read_menu(&file, space, problem) && choose(space, settings, problem);

    file_close(&file);
    if (space && !loaded)
        *settings = space->menu.common;
    return loaded;
}
