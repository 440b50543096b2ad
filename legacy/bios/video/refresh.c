/*
 * Where one processor does everything, painting competes with the payload. So it lives on credit:
 * short output shows at once, even if the program then halts for good, and a flood of output gets
 * a frame whenever the credit has grown back.
 */
#include "video/refresh.h"

#include "frame/clock.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "frame/upcall.h"

#define MOST_CREDIT_MICROSECONDS 300000
/* The payload runs this many times as long as the painter, at least. */
#define PAYLOAD_SHARE 3

static int32_t credit = MOST_CREDIT_MICROSECONDS;
static uint32_t painted_until;
static bool is_behind;

static void refresh_on_credit(enum refresh_cause cause)
{
    uint32_t start = clock_microseconds();
    int32_t available = credit + (int32_t)((start - painted_until) / PAYLOAD_SHARE);

    is_behind = available < 0;
    if (is_behind)
        return;
    upcall(UPCALL_REFRESH, cause);
    painted_until = clock_microseconds();
    credit = (available < MOST_CREDIT_MICROSECONDS ? available : MOST_CREDIT_MICROSECONDS) -
             (painted_until - start);
}

void refresh_after_output(void)
{
    if (handoff.display.needs_refresh)
        refresh_on_credit(REFRESH_OUTPUT);
}

void refresh_if_behind(void)
{
    if (is_behind)
        refresh_after_output();
}

/* A second processor needs only to be looked in on, which is not worth a V86 monitor's help. */
static bool has_use_for_upcalls(void)
{
    return handoff.display.kind == DISPLAY_FRAMEBUFFER &&
           (handoff.display.needs_refresh || !in_virtual_8086());
}

void refresh_on_tick(void)
{
    if (has_use_for_upcalls())
        refresh_on_credit(REFRESH_TICK);
}

void refresh_now(void)
{
    if (handoff.assisted || has_use_for_upcalls())
        upcall(UPCALL_REFRESH, REFRESH_NOW);
}
