/* The screen has code page 437, and the serial console has UTF-8, in both directions. */
#pragma once

#include <stdint.h>

#define ASCII_END           0x80
#define UTF8_TWO_BYTES_END  0x800
#define UTF8_FIRST_OF_TWO   0xc0
#define UTF8_FIRST_OF_THREE 0xe0
#define UTF8_NEXT           0x80
#define UTF8_BITS           6 /* of the character, in each byte after the first */

/* The Unicode character that the font has for a byte. */
uint16_t code_page_437(uint8_t character);
