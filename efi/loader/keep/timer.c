#include "loader/keep/timer.h"

#include "numbers.h"
#include "resident/firmware_timer.h"
#include "resident/notices.h"
#include "uefi/firmware.h"

/* In microseconds. USB keys come only as often as it ticks. */
#define LONGEST_TICK  10000
#define SHORTEST_TICK 1000

static struct firmware_timer timer = {.period = LONGEST_TICK};

static EFIAPI EFI_STATUS register_handler(__attribute__((unused)) struct timer_protocol *self,
                                          timer_handler *handler)
{
    timer.handler = handler;
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS set_period(__attribute__((unused)) struct timer_protocol *self,
                                    __attribute__((unused)) UINT64 period)
{
    return EFI_UNSUPPORTED;
}

static EFIAPI EFI_STATUS get_period(__attribute__((unused)) struct timer_protocol *self,
                                    UINT64 *period)
{
    *period = timer.period * TIMER_UNITS_PER_MICROSECOND;
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS soft_interrupt(__attribute__((unused)) struct timer_protocol *self)
{
    return EFI_UNSUPPORTED;
}

/* The firmware's core gives its handler to each timer driver that is installed. */
static void replace_driver(EFI_HANDLE handle)
{
    static struct timer_protocol ours = {register_handler, set_period, get_period, soft_interrupt};
    struct timer_protocol *theirs = protocol_on(handle, TIMER_GUID);
    UINT64 period;

    if (!EFI_ERROR(theirs->get_period(theirs, &period)) && period)
        timer.period =
            greater(lesser(period / TIMER_UNITS_PER_MICROSECOND, LONGEST_TICK), SHORTEST_TICK);
    theirs->set_period(theirs, 0);
    boot_services->ReinstallProtocolInterface(handle, &TIMER_GUID, theirs, &ours);
}

void timer_replace_driver(struct firmware_timer *found)
{
    FOR_EACH_HANDLE (handle, TIMER_GUID)
        replace_driver(handle);
    if (!timer.handler)
        announce("the firmware's timer was not found: its keyboards may not work");
    *found = timer;
}
