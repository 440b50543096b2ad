/* The way to the resident part, from whichever mode the BIOS was called in. */
#pragma once

#include <contract/upcall.h>
#include <stdbool.h>
#include <stdint.h>

/* False under a V86 monitor that has no VCPI. */
bool upcall_is_possible(void);

/* Runs a function of the resident part (contract/upcall.h). */
uint32_t upcall(uint32_t function, uint32_t argument);

/* Set by an upcall that may have delayed or swallowed a tick. Whoever makes up for it clears it. */
extern bool had_long_upcall;
