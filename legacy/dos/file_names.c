/* From a command line to the drive, name and extension of a file control block (FCB). */
#include "file_names.h"

#include "frame/far.h"

#define ONLY_DRIVE    1 /* the program's path has it */
#define HAS_WILDCARDS 0x01
#define NO_SUCH_DRIVE 0xff

/* AH=29h takes these in AL. A part that is kept stays as it is if the text does not have it. */
#define PARSE_SKIP_SEPARATORS 0x01
#define PARSE_KEEP_DRIVE      0x02
#define PARSE_KEEP_NAME       0x04
#define PARSE_KEEP_EXTENSION  0x08

static uint8_t byte_at(const struct far_pointer *text)
{
    return far_read8(text->segment, text->offset);
}

static bool is_among(uint8_t character, const char *set)
{
    while (*set && (uint8_t)*set != character)
        set++;
    return *set;
}

static uint8_t upper_case(uint8_t character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
}

static bool ends_name(uint8_t character)
{
    return character <= ' ' || is_among(character, ":.;,=+/\\\"[]<>|");
}

static void skip(struct far_pointer *text, const char *set)
{
    while (is_among(byte_at(text), set))
        text->offset++;
}

/* What does not fit is dropped. Returns HAS_WILDCARDS or 0. */
static uint8_t parse_field(struct far_pointer *text, char *field, unsigned size)
{
    uint8_t result = 0;
    unsigned length = 0;

    memset(field, ' ', size);
    for (uint8_t next; !ends_name(next = byte_at(text)); text->offset++) {
        if (length == size)
            continue;
        if (next == '*' || next == '?')
            result = HAS_WILDCARDS;
        if (next == '*')
            while (length < size)
                field[length++] = '?';
        else
            field[length++] = upper_case(next);
    }
    return result;
}

static uint8_t parse_file_name(struct far_pointer *text, struct fcb_name *to, uint8_t options)
{
    uint8_t result = 0;

    skip(text, options & PARSE_SKIP_SEPARATORS ? " \t:;,=+" : " \t");
    if (!ends_name(byte_at(text)) && far_read8(text->segment, text->offset + 1) == ':') {
        to->drive = upper_case(byte_at(text)) - 'A' + 1;
        text->offset += 2;
        result = to->drive == ONLY_DRIVE ? 0 : NO_SUCH_DRIVE;
    } else if (!(options & PARSE_KEEP_DRIVE)) {
        to->drive = 0;
    }
    if (!ends_name(byte_at(text)) || !(options & PARSE_KEEP_NAME))
        result |= parse_field(text, to->name, sizeof(to->name));

    bool has_dot = byte_at(text) == '.';
    text->offset += has_dot;
    if (has_dot || !(options & PARSE_KEEP_EXTENSION))
        result |= parse_field(text, to->extension, sizeof(to->extension));
    return result;
}

uint8_t parse_argument(struct far_pointer *text, struct fcb_name *to)
{
    uint8_t result = parse_file_name(text, to, PARSE_SKIP_SEPARATORS);

    /* Over the rest of a path, or a switch. */
    while (!is_among(byte_at(text), " \t;,=\r"))
        text->offset++;
    return result == NO_SUCH_DRIVE ? NO_SUCH_DRIVE : 0;
}

void parse_service(struct regs *regs)
{
    struct far_pointer text = {regs->si, regs->ds};
    struct fcb_name name;

    far_read(&name, regs->es, regs->di, sizeof(name));
    regs->al = parse_file_name(&text, &name, regs->al);
    regs->si = text.offset;
    far_write(regs->es, regs->di, &name, sizeof(name));
}
