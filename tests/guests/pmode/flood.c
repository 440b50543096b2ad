/* Prints many lines for each key, but a single one for 1. From p on, in protected mode. */
#include <pmode/pmode.h>

#define MANY_LINES 200

static char key;
static int lines;

static int flood(void)
{
    for (int line = 1; line <= lines; line++)
        printf("%c: line %d of %d\n", key, line, lines);
    return 0;
}

int main(void)
{
    bool is_protected = false;

    printf("ready\n");
    for (;;) {
        struct real_registers call = {.ah = 0x00};

        real_interrupt(0x16, &call);
        key = call.al;
        lines = key == '1' ? 1 : MANY_LINES;
        is_protected |= key == 'p';
        if (is_protected)
            pmode_run(flood);
        else
            flood();
    }
}
