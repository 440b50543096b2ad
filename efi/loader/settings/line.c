#include "loader/settings/line.h"

#include "loader/settings/words.h"
#include "text/bytes.h"
#include "text/unicode.h"

#define DELETE 0x7f

/* Word processors and web pages supply the no-break space, joined files the byte order mark. */
static const char *const spaces[] = {" ", "\t", "\f", "\u00a0", "\u3000", "\u200b", "\ufeff"};

static const struct quotes {
    const char *open, *close;
} quote_pairs[] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};

static size_t space_length(const char *text)
{
    if (*text > ' ' && *text < DELETE)
        return 0;
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (after_word(text, spaces[i]))
            return strlen(spaces[i]);
    return 0;
}

static char *skip_spaces(char *text)
{
    for (size_t length; (length = space_length(text));)
        text += length;
    return text;
}

static bool is_over(const char *text)
{
    return !*text || *text == ';' || *text == '#';
}

static char *find(char *text, char wanted)
{
    while (*text && *text != wanted)
        text++;
    return text;
}

static char *trim(char *text)
{
    char *end = text = skip_spaces(text);

    for (char *next = text; *next; next = skip_spaces(end))
        end = next + 1;
    *end = '\0';
    return text;
}

/* A comment sign counts after a space, and outside double quotes. */
static char *cut_comment(char *text)
{
    for (char *next = text; *next; next++) {
        if (*next == '"' && *find(next + 1, '"')) {
            next = find(next + 1, '"');
        } else if (space_length(next) && is_over(next + space_length(next))) {
            *next = '\0';
            break;
        }
    }
    return text;
}

/* Inside quotes, a closing quote that is written twice stands for itself. */
static char *find_closing(char *text, const char *close)
{
    size_t length = strlen(close);

    for (; *text; text++) {
        if (!after_word(text, close))
            continue;
        if (!after_word(text + length, close))
            return text;
        text += 2 * length - 1;
    }
    return NULL;
}

static char *undouble(char *text, const char *close)
{
    size_t length = strlen(close);

    for (char *next = text; *next; next++)
        if (after_word(next, close))
            memmove(next, next + length, strlen(next + length) + 1);
    return text;
}

static const struct quotes *opening_quotes(const char *text)
{
    for (const struct quotes *pair = quote_pairs; pair < quote_pairs + COUNT_OF(quote_pairs);
         pair++)
        if (after_word(text, pair->open))
            return pair;
    return NULL;
}

char *value_unquote(char *value)
{
    const struct quotes *pair = opening_quotes(value);
    char *closing = pair ? find_closing(value + strlen(pair->open), pair->close) : NULL;

    /* Quotes around only the first part of a value are the payload's business. */
    if (!closing || !is_over(skip_spaces(closing + strlen(pair->close))))
        return value;
    *closing = '\0';
    return undouble(value + strlen(pair->open), pair->close);
}

bool value_cut_word(char *value, const char *word)
{
    for (char *next = skip_spaces(value); *next; next++) {
        if (space_length(next) && same_word(skip_spaces(next), word)) {
            *next = '\0';
            return true;
        }
    }
    return false;
}

static bool parse_value(char *text, char **value, struct problem *problem)
{
    char *start = skip_spaces(text);
    const struct quotes *pair = opening_quotes(start);

    if (pair && !find_closing(start + strlen(pair->open), pair->close))
        return refuse(problem, "the closing %s is missing", pair->close);
    *value = value_unquote(start);
    if (*value == start)
        *value = trim(cut_comment(text));
    return true;
}

static bool parse_section(char *name, struct line *line, struct problem *problem)
{
    char *end = find(name, ']');

    while (*end && !is_over(skip_spaces(end + 1)))
        end = find(end + 1, ']');
    if (!*end)
        return refuse(problem, "an entry's name must end with ], alone on its line");
    *end = '\0';
    *line = (struct line){LINE_SECTION, trim(name), NULL};
    if (!*line->name)
        return refuse(problem, "an entry needs a name between [ and ]");
    return text_check(line->name, problem);
}

bool line_parse(char *text, struct line *line, struct problem *problem)
{
    *line = (struct line){LINE_EMPTY, "", NULL};
    if (strlen(text) > MAX_LINE_LENGTH)
        return refuse(problem, "the line is longer than %d bytes", MAX_LINE_LENGTH);
    text = skip_spaces(text);
    if (is_over(text))
        return true;
    if (*text == '[')
        return parse_section(text + 1, line, problem);

    char *equals = find(text, '=');
    if (!*equals) {
        text = trim(cut_comment(text));
        return text_check(text, problem) &&
               refuse(problem, "\"%.*s\" has no =; write key = value", QUOTED_MAX, text);
    }
    *equals = '\0';
    line->kind = LINE_SETTING;
    line->name = trim(text);
    if (!*line->name)
        return refuse(problem, "no key before the =");
    return text_check(line->name, problem) && parse_value(equals + 1, &line->value, problem) &&
           text_check(line->value, problem);
}

char *line_take(char **text)
{
    char *line = *text, *end = find(line, '\n');

    if (!*line)
        return NULL;
    *text = *end ? end + 1 : end;
    *end = '\0';
    return line;
}

bool text_check(const char *text, struct problem *problem)
{
    while (*text) {
        uint32_t character = utf8_next(&text);

        if (character == REPLACEMENT_CHARACTER)
            return refuse(problem, "a letter is not in UTF-8; save the text as UTF-8");
        if ((character < ' ' && character != '\t') || character == DELETE)
            return refuse(problem, "control character %02Xh; remove it", character);
    }
    return true;
}
