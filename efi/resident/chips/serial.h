#pragma once

#include <stdint.h>

/* Does nothing if the port is 0. */
void serial_print(uint16_t port, const char *text);
