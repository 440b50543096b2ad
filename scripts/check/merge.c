#include "merge.h"

#include <errno.h>

#include "heap.h"
#include "loader/settings/encoding.h"
#include "loader/settings/keys.h"
#include "loader/settings/line.h"
#include "loader/settings/words.h"

#define KEY_BIT(key) (1U << (key))

/* Without a file the text is empty. */
static bool read_config(const char *path, char *text, struct problem *problem)
{
    static uint8_t bytes[MAX_SETTINGS_SIZE + 1];
    FILE *file = path ? fopen(path, "rb") : NULL;
    size_t size = file ? fread(bytes, 1, sizeof(bytes), file) : 0;
    bool failed = path && (!file || ferror(file));

    if (failed)
        problem_describe(problem, "%s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    return !failed && settings_size_check(path, size, problem) &&
           settings_decode(path, bytes, size, text, problem);
}

static bool survives_unquoted(const char *value)
{
    char text[MAX_LINE_LENGTH + 2];
    struct problem ignored;
    struct line line;

    snprintf(text, sizeof(text), "key = %s", value);
    return line_parse(text, &line, &ignored) && !strcmp(line.value, value);
}

static void write_setting(FILE *out, enum key key, const char *value)
{
    bool quoted = !survives_unquoted(value);

    fprintf(out, "%s = %s", key_names[key], quoted ? "\"" : "");
    for (; *value; value++) {
        if (quoted && *value == '"')
            fputc('"', out);
        fputc(*value, out);
    }
    fputs(quoted ? "\"\n" : "\n", out);
}

static bool split_pair(char *pair, enum key *key, const char **value, struct problem *problem)
{
    char *equals = strchr(pair, '=');

    if (!text_check(pair, problem))
        return false;
    if (!equals)
        return refuse(problem, "\"%.*s\" has no =; write KEY=VALUE", QUOTED_MAX, pair);
    *value = equals + 1;
    while (equals > pair && is_blank(equals[-1]))
        equals--;
    /* "key = value" is written as in the file; "key= value" means its space. */
    if (*equals != '=')
        *value = skip_blanks(*value);
    *equals = '\0';
    return key_find(skip_blanks(pair), key, problem);
}

/* Writes the pairs whose key is not among `hidden`, and adds their keys to `written`. */
static bool write_pairs(FILE *out, const struct list *pairs, unsigned hidden, unsigned *written,
                        struct problem *problem)
{
    for (size_t i = 0; i < pairs->count; i++) {
        char *pair = heap_copy(pairs->items[i]);
        const char *value;
        enum key key;
        bool good = split_pair(pair, &key, &value, problem);

        if (good && !(hidden & KEY_BIT(key))) {
            write_setting(out, key, value);
            *written |= KEY_BIT(key);
        }
        free(pair);
        if (!good)
            return refuse(problem, "--set: %s", problem->text);
    }
    return true;
}

/* Lines that are overridden become comments, so that none is lost and each keeps its place. */
static void write_config(FILE *out, char *text, unsigned overridden)
{
    for (char *original; (original = line_take(&text));) {
        char *copy = heap_copy(original);
        struct problem ignored;
        struct line line;
        int key = line_parse(copy, &line, &ignored) && line.kind == LINE_SETTING
                      ? find_word(line.name, key_names)
                      : -1;

        fprintf(out, "%s%s\n", key >= 0 && overridden & KEY_BIT(key) ? "; " : "", original);
        free(copy);
    }
}

static bool write_merged(FILE *out, const struct request *request, char *config,
                         struct problem *problem)
{
    unsigned overridden = 0, defaulted = 0;

    if (!write_pairs(out, &request->overrides, 0, &overridden, problem) ||
        !write_pairs(out, &request->defaults, overridden, &defaulted, problem))
        return false;
    write_config(out, config, overridden);
    return true;
}

static bool save(const char *path, const char *text, struct problem *problem)
{
    FILE *file = fopen(path, "wb");
    bool written = file && fputs(text, file) >= 0;

    if (!file || fclose(file) || !written)
        return refuse(problem, "%s: %s", path, strerror(errno));
    return true;
}

bool merge_settings(const struct request *request, struct menu *menu, struct problem *problem)
{
    /* The menu points into this. */
    static char text[SETTINGS_TEXT_ROOM(MAX_SETTINGS_SIZE)];
    char *merged;
    size_t size;

    /* The file is parsed alone first, so that its mistakes come with its own name and lines. */
    if (!read_config(request->config, text, problem))
        return false;

    char *config = heap_copy(text);
    FILE *out = open_memstream(&merged, &size);
    if (!out) {
        free(config);
        return refuse(problem, "out of memory");
    }

    bool good = ini_parse(request->config, text, menu, problem) &&
                write_merged(out, request, config, problem);
    fclose(out);
    good = good && settings_size_check(SETTINGS_FILE_NAME, size, problem);
    if (good && !ini_parse("", strcpy(text, merged), menu, problem))
        good = refuse(problem, "--set:%s", strchr(problem->text, ' '));
    good = good && (!request->output || save(request->output, merged, problem));
    free(config);
    free(merged);
    return good;
}
