/* The VESA BIOS Extension. Its modes are in contract/vbe.h. */
#pragma once

#include <contract/display.h>

#include "frame/regs.h"

/* In BL, or for the window in BH. */
#define ACTION_SET            0x00
#define ACTION_GET            0x01
#define ACTION_SET_IN_BYTES   0x02
#define ACTION_GET_LONGEST    0x03
#define ACTION_DURING_RETRACE 0x80

/* int 10h AH=4Fh. Returns false for a function that it does not know. */
bool vbe_service(struct regs *regs);

/* The number may have VBE's flags in it. Returns false if there is no such mode. */
bool vbe_set_mode(uint16_t number);

/* vbe_find_mode() for this display. */
bool vbe_has_mode(uint16_t number, struct linear_mode *mode);

/* int 10h AX=4F00h, 4F01h and 4F11h */
void vbe_describe_adapter(const struct regs *regs);
bool vbe_describe_mode(const struct regs *regs);
bool vbe_describe_panel(const struct regs *regs);

/* int 10h AX=4F09h */
bool vbe_palette(const struct regs *regs);

/* The VBE mode that is set, with its flags; 0 in a standard mode. */
extern uint16_t vbe_current_mode;
