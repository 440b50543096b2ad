/* int 21h's date and time. As in DOS, the date is the RTC's and the time is the tick count's. */
#include <hw/rtc.h>

#include "dos.h"

enum function {
    GET_DATE = 0x2a,
    SET_DATE = 0x2b,
    GET_TIME = 0x2c,
    SET_TIME = 0x2d,
};

#define READ_RTC_DATE 0x04
#define SET_RTC_DATE  0x05

#define FIRST_YEAR    1980
#define FIRST_WEEKDAY 2 /* that year began on a Tuesday, and Sunday is 0 */
#define LAST_YEAR     2099
#define INVALID       0xff

/* TICKS_PER_DAY and a day's 8640000 hundredths, both divided by 80. */
#define RATIO_TICKS      19663
#define RATIO_HUNDREDTHS 108000

static unsigned days_in(unsigned year, unsigned month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    return days[month - 1] + (month == 2 && year % 4 == 0);
}

static unsigned weekday(unsigned year, unsigned month, unsigned day)
{
    unsigned years = year - FIRST_YEAR, days = years * 365 + (years + 3) / 4 + day - 1;

    for (unsigned earlier = 1; earlier < month && earlier < 12; earlier++)
        days += days_in(year, earlier);
    return (FIRST_WEEKDAY + days) % 7;
}

static void get_date(struct regs *regs)
{
    struct regs rtc = {0};

    rtc.ah = READ_RTC_DATE;
    call_interrupt(TIME_VECTOR, &rtc);

    bool known = !(rtc.flags & FLAG_CF);
    regs->cx = known ? from_bcd(rtc.ch) * 100 + from_bcd(rtc.cl) : FIRST_YEAR;
    regs->dh = known ? from_bcd(rtc.dh) : 1;
    regs->dl = known ? from_bcd(rtc.dl) : 1;
    regs->al = weekday(regs->cx, regs->dh, regs->dl);
}

static bool set_date(unsigned year, unsigned month, unsigned day)
{
    struct regs rtc = {0};

    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
        day > days_in(year, month))
        return false;
    rtc.ah = SET_RTC_DATE;
    rtc.ch = to_bcd(year / 100);
    rtc.cl = to_bcd(year % 100);
    rtc.dh = to_bcd(month);
    rtc.dl = to_bcd(day);
    call_interrupt(TIME_VECTOR, &rtc);
    return true;
}

/* value * times / over, in two parts that each fit 32 bits. */
static uint32_t scale(uint32_t value, uint32_t times, uint32_t over)
{
    return value / over * times + value % over * times / over;
}

static void get_time(struct regs *regs)
{
    uint32_t hundredths = scale(bda.ticks, RATIO_HUNDREDTHS, RATIO_TICKS);

    regs->dl = hundredths % 100;
    regs->dh = hundredths / 100 % 60;
    regs->cl = hundredths / 100 / 60 % 60;
    regs->ch = hundredths / 100 / 60 / 60;
}

static bool set_time(unsigned hour, unsigned minute, unsigned second, unsigned hundredth)
{
    if (hour >= 24 || minute >= 60 || second >= 60 || hundredth >= 100)
        return false;

    /* The tick after, so that reading the time back does not give the second before. */
    uint32_t hundredths = ((hour * 60 + minute) * 60 + second) * 100 + hundredth;
    uint32_t ticks = scale(hundredths, RATIO_TICKS, RATIO_HUNDREDTHS) + 1;
    bda.ticks = ticks < TICKS_PER_DAY ? ticks : TICKS_PER_DAY - 1;
    return true;
}

bool calendar_service(struct regs *regs)
{
    switch (regs->ah) {
    case GET_DATE:
        get_date(regs);
        return true;
    case SET_DATE:
        regs->al = set_date(regs->cx, regs->dh, regs->dl) ? 0 : INVALID;
        return true;
    case GET_TIME:
        get_time(regs);
        return true;
    case SET_TIME:
        regs->al = set_time(regs->ch, regs->cl, regs->dh, regs->dl) ? 0 : INVALID;
        return true;
    default:
        return false;
    }
}
