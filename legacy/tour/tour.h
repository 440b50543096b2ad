/* The tour's steps, and the report that they write. Every value in it is read from the machine. */
#pragma once

#include <pmode/pmode.h>

struct options {
    unsigned seconds; /* of counting timer ticks */
    unsigned trips;   /* into protected mode and back, after the first */
    bool apic_off;    /* reach the 8259s by switching the local APIC off */
};

extern struct options options;

void options_parse(int argc, char **argv);

/* In the order of the tour. */
void show_real_mode(void);
void remember_real_mode(void);
int show_16_bit_code(void);
void show_32_bit_code(void);
void route_interrupts(void);
void install_handlers(void);
void count_ticks(void);
void survive_exception(void);
void show_return(void);

enum verdict {
    FAILED,
    PASSED,
    SKIPPED,
    NO_VERDICT
};

/* Where the text of a line starts. */
#define REPORT_INDENT 13

void report_title(void);
/* Names the step that the next line belongs to. */
void report_step(const char *name);
__attribute__((format(printf, 2, 3))) void report(enum verdict verdict, const char *format, ...);
/* Prints the closing line, and returns the exit code. */
int report_end(void);

const char *mode_name(void);
