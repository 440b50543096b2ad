#include "loading/configure.h"

#include "firmware/allocate.h"
#include "loading/files.h"
#include "settings/encoding.h"
#include "settings/ini.h"

/* One allocation holds all that is read and parsed. */
struct workspace {
    struct menu menu;
    uint8_t bytes[]; /* the file, then its text */
};

static struct workspace *read_menu(struct problem *problem)
{
    struct file file = {.name = SETTINGS_FILE_NAME};
    struct workspace *space = NULL;

    if (file_exists(file.name) && !file_open(&file, file.name, FILE_READ, problem))
        return NULL;

    bool good = settings_size_check(file.name, file.size, problem);
    if (good) {
        space = allocate_scratch(sizeof(*space) + file.size + SETTINGS_TEXT_ROOM(file.size));
        good = space || refuse(problem, "%s: no memory to read it", file.name);
    }
    good = good && (!file.size || file_read(&file, 0, space->bytes, file.size, problem));
    file_close(&file);
    if (!good)
        return NULL;

    char *text = (char *)space->bytes + file.size;
    good = settings_decode(file.name, space->bytes, file.size, text, problem) &&
           ini_parse(file.name, text, &space->menu, problem);
    return good ? space : NULL;
}

bool settings_load(struct settings *settings, struct problem *problem)
{
    struct workspace *space = read_menu(problem);

    settings_reset(settings);
    if (space)
        *settings = space->menu.entries[space->menu.default_entry];
    return space;
}
