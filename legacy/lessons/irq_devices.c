/* Devices want an answer too: the keyboard on the master 8259, and the clock on the slave. */
#include <hw/ps2.h>
#include <hw/rtc.h>
#include <pmode/check.h>

#define SCANCODE_A_RELEASED (0x1e | SCANCODE_RELEASED)
#define PS2_PATIENCE        100000
#define RTC_TICKS           16

static volatile struct {
    uint32_t count, vector;
    uint16_t in_service;
    uint8_t cause;
} keyboard, rtc;

/* The 8042 sends nothing more until this byte has been read. */
static void on_key(struct interrupt_frame *frame)
{
    if (inb(PS2_DATA) != SCANCODE_A_RELEASED)
        return;
    keyboard.vector = frame->vector;
    keyboard.in_service = pic_in_service();
    keyboard.count++;
}

/* The RTC likewise, until status C has been read. */
static void on_rtc(struct interrupt_frame *frame)
{
    rtc.cause = cmos_read(RTC_STATUS_C);
    rtc.vector = frame->vector;
    rtc.in_service = pic_in_service();
    rtc.count++;
}

static void ps2_write(uint16_t port, uint8_t byte)
{
    for (unsigned tries = 0; tries < PS2_PATIENCE && inb(PS2_STATUS) & PS2_INPUT_FULL; tries++)
        io_delay();
    outb(port, byte);
}

static void take_key(void)
{
    irq_set(IRQ_KEYBOARD, on_key);
    enable_interrupts();
    /* The controller can play the keyboard's part, so nobody has to press a key. */
    ps2_write(PS2_COMMAND, PS2_FAKE_KEYBOARD);
    ps2_write(PS2_DATA, SCANCODE_A_RELEASED);
    bool arrived = irq_wait(&keyboard.count, 1);
    disable_interrupts();
    check(arrived && keyboard.vector == IRQ_MASTER_VECTOR + IRQ_KEYBOARD,
          "the scan code came on vector %02Xh", keyboard.vector);
    check(keyboard.in_service == 1 << IRQ_KEYBOARD, "in service: %04X", keyboard.in_service);
}

static void take_rtc_ticks(void)
{
    uint8_t status_a = cmos_read(RTC_STATUS_A), status_b = cmos_read(RTC_STATUS_B);

    irq_set(IRQ_RTC, on_rtc);
    cmos_write(RTC_STATUS_A, (status_a & ~RTC_A_RATE_MASK) | RTC_A_RATE_1024_HZ);
    cmos_write(RTC_STATUS_B, status_b | RTC_PERIODIC_IRQ);
    cmos_read(RTC_STATUS_C);
    enable_interrupts();
    bool arrived = irq_wait(&rtc.count, RTC_TICKS);
    disable_interrupts();
    cmos_write(RTC_STATUS_A, status_a);
    cmos_write(RTC_STATUS_B, status_b);
    cmos_read(RTC_STATUS_C);

    check(arrived && rtc.vector == IRQ_SLAVE_VECTOR && rtc.cause & RTC_PERIODIC_IRQ,
          "%u periodic interrupts came on vector %02Xh", rtc.count, rtc.vector);
    check(rtc.in_service == (1 << IRQ_RTC | 1 << IRQ_CASCADE),
          "in service: %04X, on both chips, so both need an EOI", rtc.in_service);
}

static int lesson(void)
{
    check_heading("IRQ1, the keyboard");
    if (machine_info()->has_pic && machine_info()->has_8042)
        take_key();
    else
        check_skip("this machine has no 8042, or no 8259");

    check_heading("IRQ8, the real-time clock");
    if (machine_info()->has_pic && cmos_read(RTC_STATUS_A) != PORT_FLOATING)
        take_rtc_ticks();
    else
        check_skip("this machine has no RTC, or no 8259");
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
