/* Writing characters: int 10h AH=09h, 0Ah, 0Eh and 13h. */
#pragma once

#include "frame/regs.h"

void write_repeated(const struct regs *regs, bool keep_attribute);
void write_teletype(uint8_t character, uint8_t colour);
void write_string(const struct regs *regs);
