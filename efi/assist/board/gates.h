/* The board's loose wires: A20, the reset line, and the x87's error line. */
#pragma once

#include <stdbool.h>

/* A real 8042 loses its A20 and reset lines. A stand-in for it claims the ports later. */
void gates_start(bool has_real_8042);

/*
 * The guest has CR0.NE clear and meets an x87 error. Returns true if it is to freeze until an
 * interrupt comes, as it would on a PC.
 */
bool gates_report_fpu_error(void);
