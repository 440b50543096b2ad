/* The chipset's own switches for the A20 gate and for a reset. */
#pragma once

/* The PS/2's system control port A, PORT92 in a chipset's datasheet. */
#define SYSTEM_CONTROL_PORT  0x92
#define SYSTEM_CONTROL_RESET 0x01 /* INIT_NOW */
#define SYSTEM_CONTROL_A20   0x02 /* ALT_A20_GATE */

/* RST_CNT, the same since the PIIX. */
#define RESET_CONTROL 0xcf9
#define RESET_SYSTEM  0x02 /* SYS_RST */
#define RESET_NOW     0x04 /* RST_CPU */
