/* The 8254 interval timer. Channel 0 drives IRQ0. */
#pragma once

#include <x86/io.h>

#define PIT_CHANNEL0 0x40
#define PIT_CHANNEL2 0x42
#define PIT_COMMAND  0x43

#define PIT_SELECT_CHANNEL0  0x00
#define PIT_SELECT_CHANNEL1  0x40
#define PIT_SELECT_CHANNEL2  0x80
#define PIT_LATCH            0x00
#define PIT_LOW_ONLY         0x10
#define PIT_LOW_THEN_HIGH    0x30
#define PIT_MODE_ONE_SHOT    0x00
#define PIT_MODE_RATE        0x04
#define PIT_MODE_SQUARE_WAVE 0x06
#define PIT_BCD              0x01

/* The AT's system control port B, NMI_SC in a chipset's datasheet. */
#define PORT_B          0x61
#define PORT_B_GATE2    0x01 /* TIM_CNT2_EN */
#define PORT_B_SPEAKER  0x02 /* SPKR_DAT_EN */
#define PORT_B_WRITABLE 0x0f
#define PORT_B_REFRESH  0x10 /* REF_TOGGLE */
#define PORT_B_OUT2     0x20 /* TMR2_OUT_STS */

#define PIT_HZ           1193182
#define PIT_BEEP_DIVISOR 1331 /* IBM's 896 Hz */
/* The largest divisor, which gives a BIOS its 18.2 Hz. */
#define PIT_BIOS_DIVISOR       0x10000
#define BIOS_TICK_MICROSECONDS 54925

static inline void pit_start(uint8_t mode, uint32_t divisor)
{
    outb(PIT_COMMAND, PIT_SELECT_CHANNEL0 | PIT_LOW_THEN_HIGH | mode);
    outb(PIT_CHANNEL0, (uint8_t)divisor);
    outb(PIT_CHANNEL0, (uint8_t)(divisor >> 8));
}

static inline uint16_t pit_count(void)
{
    outb(PIT_COMMAND, PIT_SELECT_CHANNEL0 | PIT_LATCH);
    uint8_t low = inb(PIT_CHANNEL0);
    return inb(PIT_CHANNEL0) << 8 | low;
}
