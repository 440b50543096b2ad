#include "background.h"

#include <contract/upcall.h>
#include <hw/pit.h>

#include "bios.h"
#include "clock.h"
#include "memory.h"
#include "refresh.h"
#include "report.h"

/* A USB keyboard reports every 8 to 10 ms. */
#define KEY_POLL_MICROSECONDS 5000
/* An upcall this long may have delayed a tick; one as long as a tick may have swallowed one. */
#define LONG_UPCALL (BIOS_TICK_MICROSECONDS / 8)

static uint32_t tick_was_due;
static bool had_long_upcall;

void background_note_upcall(uint32_t microseconds)
{
    had_long_upcall |= microseconds > LONG_UPCALL;
}

/* The 8259 remembers one request, however many the timer made while interrupts were off. */
static void make_up_lost_ticks(void)
{
    uint32_t now = clock_microseconds();
    uint32_t periods = (now - tick_was_due) / BIOS_TICK_MICROSECONDS;

    if (had_long_upcall && periods && tick_was_due) {
        bda.ticks += periods - 1;
        tick_was_due += periods * BIOS_TICK_MICROSECONDS;
    } else {
        tick_was_due = now;
    }
    had_long_upcall = false;
}

void background_tick(void)
{
    make_up_lost_ticks();
    refresh_on_tick();
}

void background_poll(void)
{
}
