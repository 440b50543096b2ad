/* Real mode to protected mode and back: through the library, and in the fewest instructions. */
#include <pmode/pmode.h>

#include "mark.h"

#define TRIPS 50000

static int nothing(void)
{
    return 0;
}

int main(void)
{
    pmode_run(nothing);
    mark("<start>\n");
    for (unsigned trip = 0; trip < TRIPS; trip++)
        pmode_run(nothing);
    mark("<library>\n");
    __asm__ volatile("call bare_trips" : : "c"(TRIPS) : "eax", "ebx", "edx", "memory", "cc");
    mark("<bare>\n<done>\n");
    return 0;
}
