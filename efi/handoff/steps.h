/*
 * Between the exit and the BIOS there is no console. With `verbose`, each step there is drawn on
 * the framebuffer and sent to the serial port before it is taken, so a hang leaves its name behind.
 */
#pragma once

#include <contract/display.h>

#include "resident/paint/canvas.h"

/* The canvas may be empty. Until this call, step() does nothing. */
void steps_show_on(struct canvas framebuffer, const struct rom_fonts *rom_fonts,
                   uint16_t serial_port, bool verbose);

void step(const char *what);

/* Below the steps, and also without `verbose`. */
void steps_draw_last_words(const char *text);
