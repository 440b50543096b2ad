/* The part of a task switch that loads the new task's segment registers. */
#pragma once

#include "assist/x86/memory.h"

/* A selector's low bits. */
#define SELECTOR_RPL   3
#define SELECTOR_LOCAL 4 /* TI */

#define DESCRIPTOR_SIZE      8
#define DESCRIPTOR_TYPE_BYTE 5

static inline unsigned type_of(const struct cached_segment *segment)
{
    return segment->rights >> DESCRIPTOR_TYPE_SHIFT & DESCRIPTOR_TYPE_MASK;
}

static inline void raise_about(struct step *step, enum exception_vector vector, uint16_t selector)
{
    step_raise(step, vector, selector & ~SELECTOR_RPL);
}

/* Raises #TS if the selector is null or beyond its table. */
struct cached_segment read_descriptor(struct step *step, uint16_t selector);
/* The byte that has the accessed bit or the busy bit, to be written. */
struct place place_type_byte(struct step *step, uint16_t selector);

/* The selectors and EFLAGS are in place. Sets the CPL, and fills in the hidden parts. */
void load_task_segments(struct step *step);
