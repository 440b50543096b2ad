/* The video BIOS, as the rest of the BIOS sees it. */
#pragma once

#include "frame/regs.h"

/* Sets the 80x25 text mode. The IVT is filled, and the BDA cleared, before this. */
void video_init(void);

/* int 10h */
void video_service(struct regs *regs);

/*
 * The BIOS's own messages go through these two. They are called when no overlay can be loaded, so
 * in a text mode they must not use one.
 */
void video_teletype(uint8_t character);
void video_start_line(void);

/* Brings the serial console's cursor up to the screen's, for someone who is about to type. */
void video_await_input(void);

/* On the speaker. It returns when the tone has ended. */
void beep(void);
