/* The int 21h calls that need a real DOS. */
#include "dos.h"

/* DOS 1's calls report failure in AL. */
#define FIRST_WITH_CARRY 0x38
#define OLD_FAILURE      0xff

/* Each name holds up to the function before the next one's. */
static const struct {
    uint8_t first;
    const char *name;
} names[] = {
    {0x03, "auxiliary port"},
    {0x05, "printer output"},
    {0x0e, "select drive"},
    {0x0f, "FCB file access"},
    {0x19, "get current drive"},
    {0x1b, "get drive data"},
    {0x21, "FCB file access"},
    {0x26, "create PSP"},
    {0x27, "FCB file access"},
    {0x2e, "set verify flag"},
    {0x32, "get drive data"},
    {0x34, "get InDOS flag"},
    {0x36, "get free disk space"},
    {0x37, "switch character"},
    {0x38, "country information"},
    {0x39, "make directory"},
    {0x3a, "remove directory"},
    {0x3b, "change directory"},
    {0x3c, "create file"},
    {0x3d, "open file"},
    {0x41, "delete file"},
    {0x42, "seek in file"},
    {0x43, "file attributes"},
    {0x44, "device control"},
    {0x45, "duplicate handle"},
    {0x47, "get current directory"},
    {0x4b, "run program"},
    {0x4d, "get return code"},
    {0x4e, "find file"},
    {0x50, "set PSP"},
    {0x52, "get DOS tables"},
    {0x54, "get verify flag"},
    {0x55, "create PSP"},
    {0x56, "rename file"},
    {0x57, "file date and time"},
    {0x58, "allocation strategy"},
    {0x5a, "create file"},
    {0x5c, "file sharing and network"},
    {0x60, "get full path"},
    {0x63, "country information"},
    {0x67, "set handle count"},
    {0x68, "commit file"},
    {0x69, "disk serial number"},
    {0x6c, "open file"},
    {0x6d, "unknown"},
    {0x71, "long file names"},
    {0x72, "unknown"},
};

static const char *name_of(uint8_t function)
{
    unsigned index = sizeof(names) / sizeof(*names) - 1;

    while (index && names[index].first > function)
        index--;
    return names[index].name;
}

static void explain(uint8_t function)
{
    static const char digits[] = "0123456789ABCDEF";

    if (bda.cursor[bda.active_page].column)
        console_print("\r\n");
    console_print("downshift: int 21h AH=");
    console_write(digits[function / 16]);
    console_write(digits[function % 16]);
    console_print("h (");
    console_print(name_of(function));
    console_print(") needs a real DOS\r\n");
}

void refuse_call(struct regs *regs)
{
    static bool explained[UINT8_MAX + 1];

    if (!explained[regs->ah])
        explain(regs->ah);
    explained[regs->ah] = true;

    if (regs->ah < FIRST_WITH_CARRY)
        regs->al = OLD_FAILURE;
    else
        dos_fail(regs, DOS_INVALID_FUNCTION);
}
