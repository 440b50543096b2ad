/* The MC146818 clock and its CMOS memory. */
#pragma once

#include <x86/io.h>

#define CMOS_INDEX 0x70
#define CMOS_DATA  0x71

#define RTC_SECONDS  0x00
#define RTC_MINUTES  0x02
#define RTC_HOURS    0x04
#define RTC_WEEKDAY  0x06
#define RTC_DAY      0x07
#define RTC_MONTH    0x08
#define RTC_YEAR     0x09
#define RTC_STATUS_A 0x0a
#define RTC_STATUS_B 0x0b
#define RTC_STATUS_C 0x0c
#define RTC_CENTURY  0x32

#define RTC_A_RATE_MASK    0x0f
#define RTC_A_RATE_1024_HZ 0x06
#define RTC_A_UPDATING     0x80
#define RTC_B_DAYLIGHT     0x01
#define RTC_B_24_HOURS     0x02
#define RTC_B_BINARY       0x04
#define RTC_B_SET          0x80

/* Enable bits in status B, and the matching causes in status C. */
#define RTC_UPDATE_IRQ   0x10
#define RTC_ALARM_IRQ    0x20
#define RTC_PERIODIC_IRQ 0x40

static inline unsigned from_bcd(uint8_t bcd)
{
    return bcd / 16 * 10 + bcd % 16;
}

static inline uint8_t to_bcd(unsigned number)
{
    return number / 10 * 16 + number % 10;
}

static inline uint8_t cmos_read(uint8_t index)
{
    outb(CMOS_INDEX, index);
    return inb(CMOS_DATA);
}

static inline void cmos_write(uint8_t index, uint8_t value)
{
    outb(CMOS_INDEX, index);
    outb(CMOS_DATA, value);
}
