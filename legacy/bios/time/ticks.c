/* IRQ0, IRQ8 and int 1Ah. */
#include <hw/pic.h>
#include <hw/pit.h>
#include <hw/rtc.h>

#include "frame/clock.h"
#include "frame/damage.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "frame/upcall.h"
#include "keyboard/keyboard.h"
#include "report/report.h"
#include "system/pci.h"
#include "time/time.h"
#include "vectors.h"
#include "video/refresh.h"

#define GET_TICKS 0x00
#define SET_TICKS 0x01
#define PCI_BIOS  0xb1

#define TICKS_PER_CHECK 8

/* The 8259 remembers one request, however many the timer made while interrupts were off. */
static void make_up_lost_ticks(void)
{
    static uint32_t tick_was_due;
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

static void check_event_wait(void)
{
    if (bda.wait_active && overlays_are_in_reach())
        event_wait_check();
}

void timer_interrupt(struct regs *regs)
{
    if (++bda.ticks % TICKS_PER_CHECK == 0)
        check_code();
    make_up_lost_ticks();
    keyboard_take_from_firmware();
    refresh_on_tick();
    if (bda.ticks >= TICKS_PER_DAY) {
        bda.ticks = 0;
        bda.midnight = 1;
    }
    /* There is no motor, but programs time themselves by its count. */
    if (bda.floppy_motor_ticks)
        bda.floppy_motor_ticks--;
    check_event_wait();
    then_jump(regs, call_tick_hook);
}

void rtc_interrupt(void)
{
    /* The RTC raises no further interrupt until its causes have been read. */
    uint8_t causes = cmos_read(RTC_STATUS_C) & cmos_read(RTC_STATUS_B);

    check_event_wait();
    pic_end_of_interrupt(IRQ_RTC);
    if (causes & RTC_ALARM_IRQ)
        notify(RTC_ALARM_VECTOR, 0);
}

void time_service(struct regs *regs)
{
    set_carry(regs, false);
    if (regs->ah == GET_TICKS) {
        /* A program may poll with interrupts off, and count on the BIOS to let the timer in. */
        if (!(regs->flags & FLAG_IF))
            allow_interrupts();
        regs->cx = bda.ticks >> 16;
        regs->dx = bda.ticks;
        regs->al = bda.midnight;
        bda.midnight = 0;
    } else if (regs->ah == SET_TICKS) {
        bda.ticks = (uint32_t)regs->cx << 16 | regs->dx;
        bda.midnight = regs->ah = 0;
    } else if (regs->ah == PCI_BIOS) {
        pci_service(regs);
    } else if (!rtc_service(regs)) {
        unsupported(regs, TIME_VECTOR, regs->ah);
    }
}
