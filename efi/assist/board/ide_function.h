/* The IDE controller's PCI function, for drivers that scan for one. */
#pragma once

/*
 * Before the exit: finds a free slot on bus 0. Returns bit 0 if a real function there has the
 * primary channel's legacy ports, and bit 1 for the secondary's.
 */
unsigned ide_function_survey(void);

void ide_function_start(void);
