#include "handoff/kept_firmware.h"

#include "resident/chips/apic.h"
#include "resident/chips/apic_timer.h"
#include "resident/chips/stopwatch.h"
#include "text/bytes.h"

void kept_firmware_take_over(struct kept_firmware *kept)
{
    struct firmware_timer *timer = &kept->timer;

    for (unsigned i = 0; i < kept->shared_count; i++)
        memcpy(kept->shared[i].other, kept->shared[i].memory, kept->shared[i].size);
    for (unsigned i = 0; i < kept->moved_count; i++)
        memcpy(kept->moved[i].copy, (void *)(uintptr_t)kept->moved[i].start, kept->moved[i].size);
    timer->cycles = ((uint64_t)timer->period << 32) / stopwatch_cycle_time();
    if (apic_is_enabled())
        timer->apic_counts = apic_timer_counts(timer->period);
    firmware_timer_connect(timer);
    firmware_connect(kept);
}
