/* Takes any bytes as what a program does to the VGA. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * Aborts unless memory, mapped or not, behaves as four plain planes behind the data sheet's logic
 * do, and unless painting the changes gives the same picture as painting afresh.
 */
void run_vga_script(const uint8_t *bytes, size_t size);
