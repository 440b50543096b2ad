/*
 * The copy of the screen's text on the serial console. It is plain lines of UTF-8, with no escape
 * sequence, so that a log reads well and a script can search it.
 */
#pragma once

#include "video/screen.h"

/* A character that was put on the screen. `is_typed` if the cursor went on with it. */
void transcript_write(struct place place, uint8_t character, bool is_typed);

/* A teletype's control character, and where it left the cursor. */
void transcript_control(uint8_t character, struct place after);

void transcript_scroll(const struct scroll *scroll);

/* A program may also move the cursor in the BDA, and copy its text itself. These two notice. */
void transcript_note_cursor(struct place place);
void transcript_check_cursor(void);
