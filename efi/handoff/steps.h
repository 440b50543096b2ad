/*
 * Between the exit and the BIOS there is no console. With `verbose`, each step there is drawn on
 * the framebuffer and sent to the serial port before it is taken, so a hang leaves its name behind.
 */
#pragma once

#include <contract/display.h>

#include "resident/paint/canvas.h"

/* The canvas may be empty. Without it, step() does nothing. */
void steps_show_on(struct canvas framebuffer, const struct rom_fonts *rom_fonts,
                   uint16_t serial_port);

void step(const char *what);
