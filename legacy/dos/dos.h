/* The little DOS: console, clock, memory and exit, for one .COM program. It has no files. */
#pragma once

#include "frame/service.h"

/* Standard input, output and error. */
#define CONSOLE_HANDLES 3

enum dos_error {
    DOS_INVALID_FUNCTION = 1,
    DOS_INVALID_HANDLE = 6,
    DOS_BLOCKS_DESTROYED = 7,
    DOS_OUT_OF_MEMORY = 8,
    DOS_INVALID_BLOCK = 9,
};

/* Sets the carry flag and AX, and remembers the error for AH=59h. */
void dos_fail(struct regs *regs, enum dos_error error);

_Noreturn void dos_exit(uint8_t code);

/* Each serves its share of int 21h, and returns false for a function that is not its own. */
bool console_service(struct regs *regs);
bool calendar_service(struct regs *regs);
bool blocks_service(struct regs *regs);

/* Gives the environment and the program their blocks: all of memory up to `end_segment`. */
void blocks_init(uint16_t end_segment);

/* Says which call needs a real DOS, and fails it. */
void refuse_call(struct regs *regs);

void console_write(uint8_t character);
void console_print(const char *text);
