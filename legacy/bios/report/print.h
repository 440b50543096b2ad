/* The BIOS's own messages, on the screen and the serial console. */
#pragma once

#include <stdint.h>

#include "video/video.h"

#define HEX_DIGIT_BITS 4

void print(const char *text);
void print_decimal(uint32_t value);

/* Starts a fresh line with "downshift: " and the text. */
void print_message(const char *text);

/* Only overlays use this, so a copy in each saves conventional memory. */
static inline void print_hex(uint32_t value, unsigned digits)
{
    while (digits--)
        video_teletype("0123456789ABCDEF"[value >> digits * HEX_DIGIT_BITS & 0xf]);
}
