/* int 21h's console calls, and the three standard handles, on top of the BIOS. */
#include "dos.h"
#include "frame/far.h"
#include "keys.h"

enum function {
    READ_WITH_ECHO = 0x01,
    WRITE_CHARACTER = 0x02,
    DIRECT_IO = 0x06,
    READ_RAW = 0x07,
    READ_WITHOUT_ECHO = 0x08,
    WRITE_STRING = 0x09,
    READ_LINE = 0x0a,
    INPUT_STATUS = 0x0b,
    FLUSH_THEN_READ = 0x0c,
    CLOSE_HANDLE = 0x3e,
    READ_HANDLE = 0x3f,
    WRITE_HANDLE = 0x40,
    DEVICE_CONTROL = 0x44,
};

#define TELETYPE        0x0e
#define GRAPHICS_COLOUR 0x07

#define CONTROL_Z       0x1a
#define TAB_STOP        8
#define DIRECT_INPUT    0xff
#define KEY_WAITING     0xff
#define GET_DEVICE_INFO 0x00
#define SET_DEVICE_INFO 0x01
/* A character device, standard input and output, with int 29h, not at its end. */
#define CONSOLE_DEVICE_INFO 0x80d3
#define HANDLE_LINE_ROOM    128

/* What is left of the last line that a handle read, with room for its line feed. */
static uint8_t line[HANDLE_LINE_ROOM + 1];
static uint16_t line_next, line_end;

static void teletype(uint8_t character)
{
    struct regs regs = {0};

    regs.ah = TELETYPE;
    regs.al = character;
    regs.bh = bda.active_page;
    regs.bl = GRAPHICS_COLOUR;
    call_interrupt(VIDEO_VECTOR, &regs);
}

void console_write(uint8_t character)
{
    if (character != '\t') {
        teletype(character);
        return;
    }
    for (unsigned gap = TAB_STOP - bda.cursor[bda.active_page].column % TAB_STOP; gap; gap--)
        teletype(' ');
}

void console_print(const char *text)
{
    while (*text)
        console_write(*text++);
}

void fast_console_service(struct regs *regs)
{
    teletype(regs->al);
}

/*
 * Reads up to Enter, which takes the last byte of the room. Returns the length without it, or
 * NO_KEY after Ctrl-C.
 */
static int edit_line(struct regs *regs, uint8_t *text, uint8_t room)
{
    uint8_t length = 0;

    for (int key; (key = read_checked(regs)) != '\r';) {
        if (key == NO_KEY)
            return NO_KEY;
        if (!key) {
            read_raw();
        } else if (key == '\b') {
            console_print(length ? "\b \b" : "");
            length -= length > 0;
        } else if (length + 1 == room) {
            teletype('\a');
        } else if (key != '\n') {
            text[length++] = key;
            teletype(key);
        }
    }
    text[length] = '\r';
    teletype('\r');
    return length;
}

/* The caller's buffer is its room, the length that was read, and the text. */
static void read_line(struct regs *regs)
{
    uint8_t text[UINT8_MAX], room = far_read8(regs->ds, regs->dx);
    int length = room ? edit_line(regs, text, room) : NO_KEY;

    if (length == NO_KEY)
        return;
    far_write8(regs->ds, regs->dx + 1, length);
    far_write(regs->ds, regs->dx + 2, text, length + 1);
}

static void read_handle(struct regs *regs)
{
    if (line_next == line_end && regs->cx) {
        int length = edit_line(regs, line, HANDLE_LINE_ROOM);

        if (length == NO_KEY)
            return;
        line_next = 0;
        line_end = length + 1;
        line[line_end++] = '\n';
        teletype('\n');
        if (line[0] == CONTROL_Z)
            line_end = 0;
    }

    uint16_t count = line_end - line_next < regs->cx ? line_end - line_next : regs->cx;
    far_write(regs->ds, regs->dx, &line[line_next], count);
    line_next += count;
    regs->ax = count;
}

static bool handle_service(struct regs *regs)
{
    if (regs->ah == DEVICE_CONTROL && regs->al > SET_DEVICE_INFO)
        return false;
    if (regs->bx >= CONSOLE_HANDLES) {
        dos_fail(regs, DOS_INVALID_HANDLE);
        return true;
    }
    if (regs->ah == READ_HANDLE) {
        read_handle(regs);
    } else if (regs->ah == WRITE_HANDLE) {
        if (take_control_c(regs))
            return true;
        for (regs->ax = 0; regs->ax < regs->cx; regs->ax++)
            console_write(far_read8(regs->ds, regs->dx + regs->ax));
    } else if (regs->ah == DEVICE_CONTROL && regs->al == GET_DEVICE_INFO) {
        regs->ax = regs->dx = CONSOLE_DEVICE_INFO;
    }
    set_carry(regs, false);
    return true;
}

static void direct_io(struct regs *regs)
{
    if (regs->dl != DIRECT_INPUT) {
        teletype(regs->al = regs->dl);
        return;
    }

    bool waiting = key_is_waiting();
    regs->al = waiting ? read_raw() : 0;
    set_flag(regs, FLAG_ZF, !waiting);
}

static void read_character(struct regs *regs, bool with_echo)
{
    int character = read_checked(regs);

    if (character == NO_KEY)
        return;
    regs->al = character;
    if (with_echo)
        console_write(character);
}

static bool input_service(struct regs *regs, uint8_t function)
{
    switch (function) {
    case READ_WITH_ECHO:
    case READ_WITHOUT_ECHO:
        read_character(regs, function == READ_WITH_ECHO);
        return true;
    case DIRECT_IO:
        direct_io(regs);
        return true;
    case READ_RAW:
        regs->al = read_raw();
        return true;
    case READ_LINE:
        read_line(regs);
        return true;
    default:
        return false;
    }
}

bool console_service(struct regs *regs)
{
    if ((regs->ah == WRITE_CHARACTER || regs->ah == WRITE_STRING || regs->ah == INPUT_STATUS) &&
        take_control_c(regs))
        return true;
    switch (regs->ah) {
    case WRITE_CHARACTER:
        console_write(regs->al = regs->dl);
        return true;
    case WRITE_STRING:
        for (uint16_t next = regs->dx; (regs->al = far_read8(regs->ds, next)) != '$'; next++)
            console_write(regs->al);
        return true;
    case INPUT_STATUS:
        regs->al = key_is_waiting() ? KEY_WAITING : 0;
        return true;
    case FLUSH_THEN_READ:
        while (key_is_waiting())
            read_raw();
        input_service(regs, regs->al);
        return true;
    case CLOSE_HANDLE:
    case READ_HANDLE:
    case WRITE_HANDLE:
    case DEVICE_CONTROL:
        return handle_service(regs);
    default:
        return input_service(regs, regs->ah);
    }
}
