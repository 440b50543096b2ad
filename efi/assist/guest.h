/* The one guest, and the steps that the host takes with it between two runs. */
#pragma once

#include <contract/upcall.h>

#include "assist/vendor.h"

extern const struct vendor *vendor;
extern struct guest guest;
extern const struct bus guest_bus;
extern const struct bus strict_guest_bus; /* fails at the host's memory */
extern uint32_t exit_counts[EXIT_COUNTS];

/* Brings all of guest.cpu up to date, and returns it. */
struct processor *guest_load(void);

/* The host has carried out the instruction, and moved RIP if it is complete. */
void guest_finish_instruction(void);

/* The same, for one that the host did not decode. `opcode_length` leaves out any prefix. */
void guest_skip_instruction(const struct stop *stop, unsigned opcode_length);

/* Gives the guest an exception at its next run. */
void guest_raise(uint8_t vector, uint32_t error_code);

/*
 * What the processor delivers if `second` arises while it delivers `first`: that, or a double
 * fault. EVENT_NONE is a triple fault.
 */
struct event event_after(struct event first, struct event second);
