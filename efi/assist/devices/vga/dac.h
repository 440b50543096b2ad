/* The ports from VGA_DAC_MASK to VGA_DAC_DATA. */
#pragma once

#include "assist/devices/vga/vga.h"

uint8_t dac_port_read(struct vga_dac *dac, uint16_t port);
void dac_port_write(struct vga_dac *dac, uint16_t port, uint8_t value, unsigned bits);
