/* Keys from the firmware's drivers. */
#pragma once

#include <efi.h>

/* `extended` may be NULL on old firmware, which then tells no modifiers. */
void keyboard_connect(SIMPLE_INPUT_INTERFACE *simple, EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *extended);

/* The next set 1 scan code byte, or 0. */
uint8_t keyboard_next_byte(void);
