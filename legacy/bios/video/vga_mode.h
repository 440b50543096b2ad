#pragma once

/* Programs a VGA's timing and memory for the current mode. The attribute registers are not set. */
void vga_program_mode(void);
