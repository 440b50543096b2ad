/*
 * Between the exit and the BIOS there is no console. With `verbose`, each step there is drawn on
 * the framebuffer and sent to the serial port before it is taken, so a hang leaves its name behind.
 */
#pragma once

#include "display/display.h"

/* Before the exit. Without it, step() does nothing. */
void steps_show_on(const struct display_plan *display, uint16_t serial_port);

void step(const char *what);
