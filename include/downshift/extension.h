/*
 * Downshift's own BIOS calls: int 15h with EBX = DOWNSHIFT_SIGNATURE. Any other BIOS sets the
 * carry flag. Assembler may include this.
 */
#pragma once

#define DOWNSHIFT_INTERRUPT 0x15
#define DOWNSHIFT_SIGNATURE 0x54465344 /* "DSFT" */

/*
 * Returns EAX = the signature, EBX = the flags below, ECX = the text screen's linear address,
 * DX = the serial console's port or 0, DI = the time source, and ESI = segment:offset of the
 * BIOS's own int 15h entry, which no resident program has hooked.
 */
#define DOWNSHIFT_QUERY 0xd500
/* Prints "downshift: exit N" with N from CL, then does what on_exit says. */
#define DOWNSHIFT_EXIT 0xd501
/* Brings the display up to date with the text screen. Never enables interrupts. */
#define DOWNSHIFT_REFRESH 0xd502

#define DOWNSHIFT_NEEDS_REFRESH 0x01 /* direct writes show only after DOWNSHIFT_REFRESH */
#define DOWNSHIFT_HAS_VGA       0x02 /* the VGA registers drive the display */
#define DOWNSHIFT_HAS_PIC       0x04
#define DOWNSHIFT_HAS_8042      0x08
#define DOWNSHIFT_APIC_NEEDED   0x10 /* do not disable the local APIC: it is locked, or in use */
#define DOWNSHIFT_VERBOSE       0x20

#define DOWNSHIFT_CLOCK_PIT  0
#define DOWNSHIFT_CLOCK_HPET 1 /* raises IRQ0 at the 8259, as the PIT would */
#define DOWNSHIFT_CLOCK_APIC 2 /* raises DOWNSHIFT_APIC_TICK_VECTOR, past the 8259 */
#define DOWNSHIFT_CLOCK_NONE 3

/* A local APIC cannot deliver vector 08h. Few DOS programs use this one. */
#define DOWNSHIFT_APIC_TICK_VECTOR 0x57

/* The exit code after an exception that nobody handled is this plus the vector. */
#define DOWNSHIFT_EXIT_EXCEPTION 128
/* The exit code after "downshift: error: ...". */
#define DOWNSHIFT_EXIT_ERROR 125
