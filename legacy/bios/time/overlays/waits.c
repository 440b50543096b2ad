/* Waits go by the time-stamp counter, so they are right whichever timer chips there are. */
#include <hw/rtc.h>

#include "frame/clock.h"
#include "frame/far.h"
#include "frame/service.h"
#include "time/time.h"

#define CANCEL     0x01
#define WAIT_IS_UP 0x80
#define WAIT_BUSY  0x83

static uint32_t event_start;

static uint32_t microseconds_in(const struct regs *regs)
{
    return (uint32_t)regs->cx << 16 | regs->dx;
}

void wait_service(struct regs *regs)
{
    for (uint32_t start = clock_microseconds();
         clock_microseconds() - start < microseconds_in(regs);)
        allow_interrupts();
    set_carry(regs, false);
}

void event_wait_service(struct regs *regs)
{
    bool starts = regs->al != CANCEL;

    if (starts && bda.wait_active) {
        set_status(regs, WAIT_BUSY);
        return;
    }
    bda.wait_flag = (struct far_pointer){regs->bx, regs->es};
    bda.wait_microseconds = microseconds_in(regs);
    event_start = clock_microseconds();
    bda.wait_active = starts;
    rtc_enable(RTC_PERIODIC_IRQ, starts);
    set_carry(regs, false);
}

void event_wait_check(void)
{
    if (clock_microseconds() - event_start < bda.wait_microseconds)
        return;

    struct far_pointer flag = bda.wait_flag;
    far_write8(flag.segment, flag.offset, far_read8(flag.segment, flag.offset) | WAIT_IS_UP);
    bda.wait_active = false;
    rtc_enable(RTC_PERIODIC_IRQ, false);
}
