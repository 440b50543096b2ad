/* The serial console. */
#pragma once

#include "plan/settings.h"
#include "text/problem.h"

/* Finds the port that the settings ask for and programs it. `*port` is 0 if there is none. */
bool serial_start(const struct settings *settings, uint16_t acpi_port, uint16_t *port,
                  struct problem *problem);

/* The port for an error, which may come before serial_start(). */
uint16_t serial_console(const struct settings *settings);
