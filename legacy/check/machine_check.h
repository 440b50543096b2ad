/* The machine check: tries each part of a PC as a DOS program would, and keeps the results. */
#pragma once

#include <hw/ivt.h>
#include <pmode/check.h>

#define MILLISECONDS_PER_SECOND 1000

#define PATIENCE_SECONDS 20
#define NO_KEY           0

enum verdict {
    OK,
    FAIL,
    SKIP
};

/* Each part of the machine. */
void check_disk(void);
void check_timer(void);
void check_chips(void);
void check_cards(void);
void check_keys(void);
void check_screen(void);
void check_mouse(void);

/* Prints a line that starts with the verdict, and saves all lines so far. */
__attribute__((format(printf, 2, 3))) void record(enum verdict verdict, const char *format, ...);

/* Saves that a part is being tried, so that the file names one that hangs. */
void record_heading(const char *part);

/* After a change of mode has cleared the screen. */
void record_show_again(void);

/* These wait by the BIOS's int 15h AH=86h, which needs no timer tick. */
void wait_milliseconds(unsigned count);
bool wait_until(bool (*condition)(void), unsigned seconds);

/* The scan code above the character, or NO_KEY once PATIENCE_SECONDS have passed. */
uint16_t wait_for_key(void);
