/* Carries out in software an instruction that the processor was stopped from carrying out. */
#pragma once

#include "assist/x86/processor.h"

enum outcome {
    OUTCOME_DONE,
    OUTCOME_EXCEPTION,
    OUTCOME_UNSUPPORTED,
    OUTCOME_FORBIDDEN, /* the bus said no */
};

#define LONGEST_INSTRUCTION 15

/*
 * The one at CS:RIP. A REP instruction is served for about 4 KiB, or one element under TF, and
 * RIP stays on it if more remains. The trap that TF asks for is the caller's to raise.
 */
enum outcome emulate_instruction(struct processor *cpu, const struct bus *bus,
                                 struct exception *exception);

/* As many bytes at CS:RIP as can be read. */
size_t fetch_bytes(struct processor *cpu, const struct bus *bus,
                   uint8_t bytes[LONGEST_INSTRUCTION]);

/* How many bytes stand before the opcode at CS:RIP. */
unsigned prefix_length(struct processor *cpu, const struct bus *bus);
