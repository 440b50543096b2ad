#include "refresh.h"

#include <contract/upcall.h>

#include "bios.h"
#include "memory.h"

static void refresh(enum refresh_cause cause)
{
    if (handoff.display.needs_refresh)
        upcall(UPCALL_REFRESH, cause);
}

void refresh_after_output(void)
{
    refresh(REFRESH_OUTPUT);
}

void refresh_on_tick(void)
{
    refresh(REFRESH_TICK);
}

void refresh_now(void)
{
    refresh(REFRESH_NOW);
}
