/* The 16550 serial port. Registers are offsets from the port's base. */
#pragma once

#include <stdbool.h>
#include <x86/io.h>

#define UART_COM1 0x3f8
#define UART_COM2 0x2f8
#define UART_COM3 0x3e8
#define UART_COM4 0x2e8

#define UART_DATA             0
#define UART_INTERRUPT_ENABLE 1
#define UART_FIFO_CONTROL     2
#define UART_LINE_CONTROL     3
#define UART_MODEM_CONTROL    4
#define UART_LINE_STATUS      5
#define UART_MODEM_STATUS     6
#define UART_SCRATCH          7
#define UART_DIVISOR_LOW      0
#define UART_DIVISOR_HIGH     1

#define UART_FIFO_ENABLE     0x01
#define UART_FIFO_TRIGGER_14 0xc0
#define UART_LINE_8N1        0x03
#define UART_LINE_DIVISOR    0x80
#define UART_MODEM_DTR       0x01
#define UART_MODEM_RTS       0x02
#define UART_DATA_READY      0x01
#define UART_ROOM_TO_SEND    0x20
#define UART_EVERYTHING_OUT  0x40

#define UART_MAX_RATE 115200
/* A status read takes about a microsecond, so this outlasts a full FIFO at 1200 baud. */
#define UART_PATIENCE 200000

static inline bool uart_wait(uint16_t port, uint8_t status)
{
    for (uint32_t tries = UART_PATIENCE; tries; tries--)
        if (inb(port + UART_LINE_STATUS) & status)
            return true;
    return false;
}

/* Returns false if the port took nothing. */
static inline bool uart_send(uint16_t port, uint8_t byte)
{
    if (!uart_wait(port, UART_ROOM_TO_SEND))
        return false;
    outb(port + UART_DATA, byte);
    return true;
}
