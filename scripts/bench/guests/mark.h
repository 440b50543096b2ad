/* For the benchmark's guests in C, as mark.inc is for the others. */
#pragma once

#include <hw/uart.h>

static inline void mark(const char *text)
{
    while (*text)
        uart_send(UART_COM1, *text++);
}
