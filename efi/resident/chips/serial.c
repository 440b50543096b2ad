#include "resident/chips/serial.h"

#include <hw/uart.h>

void serial_print(uint16_t port, const char *text)
{
    for (; port && *text; text++)
        if ((*text == '\n' && !uart_send(port, '\r')) || !uart_send(port, *text))
            return;
}
