/* The boot reports of USB keyboards and mice: appendix B of the HID class definition. */
#pragma once

#include <stddef.h>

#include "resident/input/events.h"

/* A report that is too short to be one changes nothing. */
void hid_take_keyboard(struct input_source *source, const uint8_t *report, size_t size);
void hid_take_mouse(struct input_source *source, const uint8_t *report, size_t size);

/* The keyboard's output report, from LAMP_ bits. */
uint8_t hid_lamps(uint8_t lamps);
