/* The PS/2 mouse. */
#pragma once

#include <hw/bda.h>

#include "frame/regs.h"

#define MOUSE_LONGEST_PACKET 8

struct mouse {
    uint8_t packet[MOUSE_LONGEST_PACKET]; /* first, for call_mouse_handler */
    uint8_t received, packet_size;
};

extern struct mouse mouse;
extern struct far_pointer mouse_handler;

/* int 15h AH=C2h */
void mouse_service(struct regs *regs);
