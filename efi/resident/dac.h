/* A VGA's DAC that answers although it drives no display: programs set their colours there. */
#pragma once

#include <contract/display.h>
#include <stdbool.h>

/* Whether the ports hold colours, and are free for the payload's. */
bool dac_probe(void);

/* Copies the colours, unless the payload may be in the middle of setting one. */
void dac_copy_if_idle(volatile struct picture *picture);
