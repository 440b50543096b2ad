/* From the PSP to main(). */
#include "runtime.h"

#include <contract/dos.h>
#include <stdlib.h>

#define ARGUMENTS_MAX (DOS_TAIL_MAX / 2 + 1)

int main(int argc, char **argv);

/* Splits the command tail in place, at blanks outside double quotes. */
static int split_arguments(char **words)
{
    char *from = (char *)DOS_TAIL_OFFSET + 1, *to = from;
    uint8_t length = from[-1];
    const char *end = from + (length < DOS_TAIL_MAX ? length : DOS_TAIL_MAX);
    bool quoted = false, in_word = false;
    int count = 0;

    for (; from < end; from++) {
        bool blank = !quoted && (*from == ' ' || *from == '\t');
        if (!blank && !in_word)
            words[count++] = to;
        if (*from == '"')
            quoted = !quoted;
        else if (!blank || in_word)
            *to++ = blank ? '\0' : *from;
        in_word = !blank;
    }
    *to = '\0';
    return count;
}

_Noreturn void pm_start(void)
{
    static char *arguments[1 + ARGUMENTS_MAX];

    pm_survey_machine();
    arguments[0] = "";
    exit(main(1 + split_arguments(arguments + 1), arguments));
}
