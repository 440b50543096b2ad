/* Text output, on the serial console. */
#include <hw/uart.h>

#include "bios.h"
#include "video/video.h"

#define TELETYPE 0x0e

static bool line_is_empty = true;

void video_init(void)
{
    bda.video_mode = 3;
    bda.columns = 80;
    bda.last_row = 24;
}

void video_teletype(uint8_t character)
{
    line_is_empty = character == '\n';
    if (handoff.hardware.serial_port)
        uart_send(handoff.hardware.serial_port, character);
}

void video_start_line(void)
{
    if (line_is_empty)
        return;
    video_teletype('\r');
    video_teletype('\n');
}

void video_service(struct regs *regs)
{
    if (regs->ah == TELETYPE)
        video_teletype(regs->al);
}

bool vbe_set_mode(uint16_t mode)
{
    (void)mode;
    return false;
}
