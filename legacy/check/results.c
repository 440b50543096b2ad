/*
 * The results go to a text file that the loader serves as a drive. It starts with MARK, and a drive
 * that does not is never written.
 */
#include <contract/drive.h>

#include "machine_check.h"

#define MARK          "Downshift machine check"
#define SECTORS       8 /* the file's size */
#define LINE_ROOM     80
#define READ_SECTORS  0x02
#define WRITE_SECTORS 0x03

static char text[SECTORS * SECTOR_SIZE] = MARK "\r\n";
static char seen[sizeof(text)];
static bool has_file;

/* Returns the BIOS's status. */
static uint8_t transfer(uint8_t function, void *buffer)
{
    struct real_registers call = {.es = program_segment(), .bx = (uintptr_t)buffer, .cx = 1};

    call.ax = function << 8 | SECTORS;
    call.dx = DRIVE_FIRST_DISK;
    return real_interrupt(DISK_VECTOR, &call) ? call.ah : 0;
}

static uint8_t save(void)
{
    size_t length = strlen(text);

    memset(text + length, ' ', sizeof(text) - length);
    uint8_t status = has_file ? transfer(WRITE_SECTORS, text) : 0;
    text[length] = '\0';
    return status;
}

static void add_line(const char *start, const char *line)
{
    size_t length = strlen(text);

    snprintf(text + length, sizeof(text) - length, "%s%s\r\n", start, line);
    save();
}

void record(enum verdict verdict, const char *format, ...)
{
    static const char *const words[] = {[OK] = "ok   ", [FAIL] = "FAIL ", [SKIP] = "skip "};
    char line[LINE_ROOM];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof(line), format, arguments);
    va_end(arguments);
    if (verdict == SKIP)
        check_skip("%s", line);
    else
        check(verdict == OK, "%s", line);
    add_line(words[verdict], line);
}

void record_heading(const char *part)
{
    check_heading(part);
    add_line("\r\n", part);
}

void record_show_again(void)
{
    /* Without the empty lines, so that all of it fits the screen. */
    char last = '\n';

    for (const char *next = text; *next; next++)
        if (*next != '\r' && (*next != '\n' || last != '\n'))
            putchar(last = *next);
}

void check_disk(void)
{
    has_file = !transfer(READ_SECTORS, seen) && !memcmp(seen, MARK, strlen(MARK));
    if (!has_file) {
        record(SKIP, "drive 80h is not the file for the results: they will not be saved");
        return;
    }

    uint8_t status = save();
    bool reads_back = !transfer(READ_SECTORS, seen) && !memcmp(seen, text, strlen(text));
    record(!status && reads_back ? OK : FAIL, "writing the results to the stick: status %02Xh",
           status);
}
