/* These guests print what a chip answers, as lines of "? question: answer". */
#pragma once

#include <hw/uart.h>
#include <pmode/pmode.h>

/* Straight to the serial port, which any BIOS leaves alone. */
__attribute__((format(printf, 1, 2))) static inline void say(const char *format, ...)
{
    char text[100];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    for (const char *next = text; *next; next++)
        uart_send(UART_COM1, *next);
}

#define ANSWER(question, format, ...) say("? %s: " format "\n", question, __VA_ARGS__)

#define PATIENCE 2000000

static volatile uint32_t interrupts;

static inline void count_interrupt(struct interrupt_frame *frame)
{
    (void)frame;
    interrupts++;
}

/* Waits for one, and says how many have come since the last call. */
static inline unsigned take_interrupts(void)
{
    irq_wait(&interrupts, 1);
    return __atomic_exchange_n(&interrupts, 0, __ATOMIC_RELAXED);
}

static inline void answer_bytes(const char *question, const void *bytes, size_t size)
{
    say("? %s:", question);
    for (size_t i = 0; i < size; i++)
        say(" %02X", ((const uint8_t *)bytes)[i]);
    say("\n");
}
