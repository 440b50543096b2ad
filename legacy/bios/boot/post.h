#pragma once

/*
 * Fills the IVT and the BDA, and starts the keyboard and the RTC. The loader has left
 * the PICs at 08h and 70h with all but IRQ0 and the cascade masked, and the timer running.
 */
void post(void);
