/* Puts the questions of whichever files it is linked with. */
#include "answers.h"

__attribute__((weak)) void ask_ata(void), ask_atapi(void), ask_floppy(void), ask_timer(void);

int main(void)
{
    void (*const askers[])(void) = {ask_ata, ask_atapi, ask_floppy, ask_timer};

    for (size_t i = 0; i < sizeof(askers) / sizeof(*askers); i++)
        if (askers[i])
            askers[i]();
    say("no more questions\n");
    return 0;
}
