#include <hw/pit.h>

#include "frame/clock.h"
#include "frame/service.h"
#include "video/video.h"

#define BEEP_MICROSECONDS  150000
#define PAUSE_MICROSECONDS 30000 /* so that two are heard as two */

static void wait(uint32_t microseconds)
{
    for (uint32_t start = clock_microseconds(); clock_microseconds() - start < microseconds;)
        allow_interrupts();
}

void beep(void)
{
    uint8_t before = inb(PORT_B) & PORT_B_WRITABLE;

    outb(PIT_COMMAND, PIT_SELECT_CHANNEL2 | PIT_LOW_THEN_HIGH | PIT_MODE_SQUARE_WAVE);
    outb(PIT_CHANNEL2, (uint8_t)PIT_BEEP_DIVISOR);
    outb(PIT_CHANNEL2, PIT_BEEP_DIVISOR >> 8);
    outb(PORT_B, before | PORT_B_GATE2 | PORT_B_SPEAKER);
    wait(BEEP_MICROSECONDS);
    outb(PORT_B, before);
    wait(PAUSE_MICROSECONDS);
}
