/* For the benchmark's guests in C, as mark.inc is for the others. */
#pragma once

#include <hw/uart.h>
#include <stdio.h>

static inline void mark(const char *text)
{
    while (*text)
        uart_send(UART_COM1, *text++);
}

static inline void report(const char *name, uint32_t count)
{
    char line[64];

    snprintf(line, sizeof(line), "<%s=%X>\n", name, count);
    mark(line);
}
