#include "loader/firmware/console.h"

#include "loader/firmware/device_path.h"
#include "text/bytes.h"
#include "text/problem.h"
#include "text/unicode.h"
#include "time_units.h"

#define TEXT_ROOM         (2 * PROBLEM_SIZE)
#define CONSOLE_PATH_ROOM 2048

#define PAUSE_SECONDS    30
#define POLLS_PER_SECOND 20

bool console_print(const char *format, ...)
{
    char text[TEXT_ROOM], with_returns[2 * TEXT_ROOM];
    CHAR16 wide[2 * TEXT_ROOM];
    size_t length = 0;
    va_list arguments;

    va_start(arguments, format);
    format_list(text, sizeof(text), format, arguments);
    va_end(arguments);

    for (const char *next = text; *next; next++) {
        if (*next == '\n')
            with_returns[length++] = '\r';
        with_returns[length++] = *next;
    }
    with_returns[length] = '\0';
    utf8_to_utf16(wide, COUNT_OF(wide), with_returns);
    return !EFI_ERROR(system_table->ConOut->OutputString(system_table->ConOut, wide));
}

bool console_has_serial(void)
{
    EFI_GUID global = EFI_GLOBAL_VARIABLE;
    uint8_t path[CONSOLE_PATH_ROOM];
    UINTN size = sizeof(path);

    return !EFI_ERROR(
               system_table->RuntimeServices->GetVariable(u"ConOut", &global, NULL, &size, path)) &&
           device_path_find((EFI_DEVICE_PATH *)path, MESSAGING_DEVICE_PATH, MSG_UART_DP);
}

void console_pause(void)
{
    EFI_INPUT_KEY key;

    console_print("Press a key to return to the firmware.\n");
    system_table->ConIn->Reset(system_table->ConIn, FALSE);
    for (unsigned polls = 0; polls < PAUSE_SECONDS * POLLS_PER_SECOND; polls++) {
        if (system_table->ConIn->ReadKeyStroke(system_table->ConIn, &key) != EFI_NOT_READY)
            return;
        boot_services->Stall(MICROSECONDS_PER_SECOND / POLLS_PER_SECOND);
    }
}
