#pragma once

#include "dos.h"

/* How a file control block starts. The texts are in capitals, and filled out with spaces. */
struct fcb_name {
    uint8_t drive; /* 1 for A, or 0 for the current one */
    char name[8];
    char extension[3];
};

/* Takes the next word of a command tail, which ends in CR. Returns FFh for a bad drive, or 0. */
uint8_t parse_argument(struct far_pointer *text, struct fcb_name *to);

/* int 21h AH=29h */
void parse_service(struct regs *regs);
