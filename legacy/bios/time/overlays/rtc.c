/* int 1Ah's clock and calendar, in BCD. The RTC stays in the format that the firmware chose. */
#include <hw/pic.h>
#include <hw/pit.h>
#include <hw/rtc.h>

#include "frame/clock.h"
#include "frame/service.h"
#include "time/time.h"

enum function {
    GET_TIME = 0x02,
    SET_TIME = 0x03,
    GET_DATE = 0x04,
    SET_DATE = 0x05,
    SET_ALARM = 0x06,
    CANCEL_ALARM = 0x07,
};

#define ALARM_OFFSET 1 /* from the register that it is compared with */
#define ALARM_ALWAYS 0xc0
#define HOUR_IS_PM   0x80
#define HALF_DAY     12
#define CENTURY_19   0x19
#define CENTURY_20   0x20

#define SECONDS_PER_MINUTE 60
#define MINUTES_PER_HOUR   60
#define SECONDS_PER_DAY    86400
/* An update takes 2 ms. */
#define UPDATE_MICROSECONDS 10000

static bool is_twelve_hours(uint8_t index, uint8_t format)
{
    return (index & ~ALARM_OFFSET) == RTC_HOURS && !(format & RTC_B_24_HOURS);
}

static uint8_t read_field(uint8_t index)
{
    uint8_t format = cmos_read(RTC_STATUS_B), raw = cmos_read(index);
    uint8_t number = is_twelve_hours(index, format) ? raw & ~HOUR_IS_PM : raw;

    if (!(format & RTC_B_BINARY))
        number = from_bcd(number);
    if (is_twelve_hours(index, format))
        number = number % HALF_DAY + (raw & HOUR_IS_PM ? HALF_DAY : 0);
    return to_bcd(number);
}

static void write_field(uint8_t index, uint8_t bcd)
{
    uint8_t format = cmos_read(RTC_STATUS_B), number = from_bcd(bcd), flag = 0;

    if (is_twelve_hours(index, format)) {
        flag = number >= HALF_DAY ? HOUR_IS_PM : 0;
        number = (number + HALF_DAY - 1) % HALF_DAY + 1;
    }
    if (!(format & RTC_B_BINARY))
        number = to_bcd(number);
    cmos_write(index, bcd >= ALARM_ALWAYS ? bcd : number | flag);
}

/* Once this is true, the fields stand still for 244 microseconds. It never is without an RTC. */
static bool is_steady(void)
{
    uint32_t start = clock_microseconds();

    for (bool late = false; !late;) {
        late = clock_microseconds() - start > UPDATE_MICROSECONDS;
        if (!(cmos_read(RTC_STATUS_A) & RTC_A_UPDATING))
            return true;
    }
    return false;
}

static void write_time(const struct regs *regs, unsigned offset)
{
    write_field(RTC_HOURS + offset, regs->ch);
    write_field(RTC_MINUTES + offset, regs->cl);
    write_field(RTC_SECONDS + offset, regs->dh);
}

/* Not every firmware keeps the century in this byte, and some keep something else there. */
static bool has_century(void)
{
    return read_field(RTC_CENTURY) == CENTURY_19 || read_field(RTC_CENTURY) == CENTURY_20;
}

static void set_time_or_date(const struct regs *regs)
{
    uint8_t format = cmos_read(RTC_STATUS_B) & ~RTC_B_SET;

    cmos_write(RTC_STATUS_B, format | RTC_B_SET);
    if (regs->ah == SET_TIME) {
        write_time(regs, 0);
        format = (format & ~RTC_B_DAYLIGHT) | (regs->dl & RTC_B_DAYLIGHT);
    } else {
        if (has_century())
            write_field(RTC_CENTURY, regs->ch);
        write_field(RTC_YEAR, regs->cl);
        write_field(RTC_MONTH, regs->dh);
        write_field(RTC_DAY, regs->dl);
    }
    cmos_write(RTC_STATUS_B, format);
}

void rtc_enable(uint8_t cause, bool on)
{
    cmos_write(RTC_STATUS_B, (cmos_read(RTC_STATUS_B) & ~cause) | (on ? cause : 0));
    cmos_read(RTC_STATUS_C);
    if (on)
        outb(PIC_SLAVE_DATA, inb(PIC_SLAVE_DATA) & ~(1 << (IRQ_RTC - PIC_LINES)));
}

static bool serve(struct regs *regs)
{
    switch (regs->ah) {
    case GET_TIME:
        regs->dh = read_field(RTC_SECONDS);
        regs->cl = read_field(RTC_MINUTES);
        regs->ch = read_field(RTC_HOURS);
        regs->dl = cmos_read(RTC_STATUS_B) & RTC_B_DAYLIGHT;
        return true;
    case GET_DATE:
        regs->dl = read_field(RTC_DAY);
        regs->dh = read_field(RTC_MONTH);
        regs->cl = read_field(RTC_YEAR);
        regs->ch = has_century() ? read_field(RTC_CENTURY) : CENTURY_20;
        return true;
    case SET_ALARM:
        if (cmos_read(RTC_STATUS_B) & RTC_ALARM_IRQ)
            return false;
        write_time(regs, ALARM_OFFSET);
        rtc_enable(RTC_ALARM_IRQ, true);
        return true;
    case CANCEL_ALARM:
        rtc_enable(RTC_ALARM_IRQ, false);
        return true;
    default:
        set_time_or_date(regs);
        return true;
    }
}

bool rtc_service(struct regs *regs)
{
    if (regs->ah > CANCEL_ALARM)
        return false;
    set_carry(regs, !is_steady() || !serve(regs));
    regs->ah = 0;
    return true;
}

void time_init(void)
{
    struct regs time = {.ax = GET_TIME << 8};

    if (!is_steady())
        return;
    serve(&time);

    uint32_t minutes = from_bcd(time.ch) * MINUTES_PER_HOUR + from_bcd(time.cl);
    uint32_t seconds = (minutes * SECONDS_PER_MINUTE + from_bcd(time.dh)) % SECONDS_PER_DAY;
    /* In two parts, to stay within 32 bits. */
    bda.ticks = seconds * (PIT_HZ / PIT_BIOS_DIVISOR) +
                seconds * (PIT_HZ % PIT_BIOS_DIVISOR) / PIT_BIOS_DIVISOR;
    cmos_write(RTC_STATUS_A, (cmos_read(RTC_STATUS_A) & ~RTC_A_RATE_MASK) | RTC_A_RATE_1024_HZ);
    rtc_enable(RTC_PERIODIC_IRQ | RTC_ALARM_IRQ | RTC_UPDATE_IRQ, false);
}
