/* A firmware event that is signalled once a second. */
#pragma once

#include "time_units.h"
#include "uefi/firmware.h"

/* NULL if the firmware has none to give. Close it with CloseEvent. */
static inline EFI_EVENT second_timer_start(void)
{
    EFI_EVENT timer;

    if (EFI_ERROR(boot_services->CreateEvent(EVT_TIMER, 0, NULL, NULL, &timer)))
        return NULL;
    if (!EFI_ERROR(boot_services->SetTimer(timer, TimerPeriodic, TIMER_UNITS_PER_SECOND)))
        return timer;
    boot_services->CloseEvent(timer);
    return NULL;
}
