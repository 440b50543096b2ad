#include "frame/upcall.h"

#include <hw/pit.h>

#include "frame/clock.h"
#include "frame/memory.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "trampoline/trampoline.h"
#include "trampoline/vcpi.h"

/* An upcall this long may have delayed a tick; one as long as a tick may have swallowed one. */
#define LONG_UPCALL (BIOS_TICK_MICROSECONDS / 8)

bool had_long_upcall;

/* The monitor that was last asked for VCPI, known by its interrupt vector. */
static struct far_pointer known_monitor;
static bool has_vcpi;

bool upcall_is_possible(void)
{
    struct far_pointer monitor = ivt[VCPI_INTERRUPT];

    if (handoff.assisted || !in_virtual_8086()) {
        known_monitor = (struct far_pointer){0};
        has_vcpi = false;
        return true;
    }
    if (monitor.segment != known_monitor.segment || monitor.offset != known_monitor.offset) {
        known_monitor = monitor;
        has_vcpi = false; /* for an interrupt that comes meanwhile */
        /* JemmEx and EMM386 start virtual-8086 mode before they serve block moves: ask again. */
        if (monitor.segment && !overlays_are_in_reach())
            known_monitor = (struct far_pointer){0};
        else
            has_vcpi = monitor.segment && vcpi_connect();
    }
    return has_vcpi;
}

uint32_t upcall(uint32_t function, uint32_t argument)
{
    if (!upcall_is_possible())
        return UPCALL_IMPOSSIBLE;

    uint32_t start = clock_microseconds(), result;
    if (handoff.assisted) {
        __asm__ volatile("cpuid"
                         : "=a"(result)
                         : "a"(UPCALL_CPUID_LEAF), "c"(function), "d"(argument)
                         : "memory");
    } else if (has_vcpi) {
        result = vcpi_go_up(function, argument);
    } else {
        bool opened = a20_open();
        result = go_up(function, argument);
        if (opened)
            a20_set(false);
    }
    had_long_upcall |= !handoff.keeps_ticks && clock_microseconds() - start > LONG_UPCALL;
    return result;
}
