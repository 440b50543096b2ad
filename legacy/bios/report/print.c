#include "report/print.h"

#include "frame/service.h"
#include "video/video.h"

void print(const char *text)
{
    for (; *text; text++) {
        if (*text == '\n')
            video_teletype('\r');
        video_teletype(*text);
    }
}

void print_decimal(uint32_t value)
{
    char digits[sizeof("4294967295")];
    char *first = &digits[sizeof(digits) - 1];

    *first = '\0';
    do
        *--first = '0' + value % 10;
    while (value /= 10);
    print(first);
}

void print_message(const char *text)
{
    video_start_line();
    print("downshift: ");
    print(text);
}
