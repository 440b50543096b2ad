#include "loader/settings/options.h"

#include "loader/settings/drive_keys.h"
#include "loader/settings/keys.h"
#include "loader/settings/words.h"
#include "text/bytes.h"
#include "text/unicode.h"

/* Random bytes often read as Chinese, but hardly ever as this many ASCII characters. */
#define MIN_ASCII_CHARACTERS 3

static bool is_white(uint16_t character)
{
    return character == ' ' || character == '\t' || character == '\r' || character == '\n';
}

/* Cuts out the next word in place, without its quotes. NULL when there is none. */
static char *take_word(char **text)
{
    char *from = *text;
    bool quoted = false;

    while (is_white(*from))
        from++;
    if (!*from)
        return NULL;

    char *word = from, *to = from;
    for (; *from && (quoted || !is_white(*from)); from++) {
        if (*from == '"')
            quoted = !quoted;
        else
            *to++ = *from;
    }
    *text = *from ? from + 1 : from;
    *to = '\0';
    return word;
}

static uint16_t unit_at(const uint8_t *bytes, size_t index)
{
    return bytes[2 * index] | bytes[2 * index + 1] << 8;
}

/* Returns the length of the UTF-16 text, or 0 if the data is something else. */
static size_t text_length(const uint8_t *bytes, size_t size, bool from_shell)
{
    size_t length = 0, ascii = 0;

    for (; length < size / 2 && unit_at(bytes, length); length++) {
        uint16_t unit = unit_at(bytes, length);

        if (unit < ' ' && !is_white(unit))
            return 0;
        ascii += unit < INT8_MAX;
    }
    return from_shell || ascii >= MIN_ASCII_CHARACTERS ? length : 0;
}

static void drop_loader_name(char *text, bool from_shell)
{
    char copy[OPTIONS_ROOM], *rest = memcpy(copy, text, strlen(text) + 1);
    const char *first = take_word(&rest);

    if (first && (from_shell || ends_with_word(first, ".efi")))
        memcpy(text, rest, strlen(rest) + 1);
}

bool options_decode(const void *data, size_t size, bool from_shell, char text[OPTIONS_ROOM],
                    struct problem *problem)
{
    size_t length = data ? text_length(data, size, from_shell) : 0;
    uint16_t aligned[OPTIONS_ROOM];

    *text = '\0';
    if (!length)
        return true;
    if (length >= COUNT_OF(aligned) ||
        utf16_to_utf8(text, OPTIONS_ROOM, memcpy(aligned, data, length * sizeof(*aligned)),
                      length) > OPTIONS_ROOM)
        return refuse(problem, "load options: longer than %d bytes", MAX_LINE_LENGTH);
    drop_loader_name(text, from_shell);
    return true;
}

static bool apply_word(char *word, bool is_first, struct settings *settings,
                       struct problem *problem)
{
    char *value = word;
    enum key key;

    while (*value && *value != '=')
        value++;
    if (is_first && (!*value || disk_id_in(word)))
        return key_set(settings, KEY_PAYLOAD, word, problem);
    if (!*value)
        return refuse(problem,
                      "\"%.*s\" has no =; write the payload first, then key=value words, then -- "
                      "and the payload's own arguments",
                      QUOTED_MAX, word);
    *value++ = '\0';
    return key_find(word, &key, problem) && key_set(settings, key, value, problem);
}

static bool apply(char *text, struct settings *settings, struct problem *problem)
{
    bool is_first = true;

    settings->modules_inherited = settings->drives_inherited = true;
    for (char *word; (word = take_word(&text)); is_first = false) {
        if (same_word(word, "--")) {
            settings->args = skip_blanks(text);
            return true;
        }
        if (!apply_word(word, is_first, settings, problem))
            return false;
    }
    return true;
}

bool options_apply(char *text, struct settings *settings, struct problem *problem)
{
    return (apply(text, settings, problem) && settings_check(settings, problem)) ||
           refuse(problem, "load options: %s", problem->text);
}
