/* The PS/2 mouse, and the firmware's mice made to look like one. */
#pragma once

#include <hw/bda.h>
#include <stdbool.h>

#include "frame/regs.h"

#define MOUSE_LONGEST_PACKET 8

struct mouse {
    uint8_t packet[MOUSE_LONGEST_PACKET]; /* first, for call_mouse_handler */
    uint8_t received, packet_size;
};

extern struct mouse mouse;
extern struct far_pointer mouse_handler;

static inline bool mouse_has_handler(void)
{
    return mouse_handler.segment | mouse_handler.offset;
}

/* Calls the handler for each packet. */
void mouse_take_from_firmware(void);

/* int 15h AH=C2h */
void mouse_service(struct regs *regs);
