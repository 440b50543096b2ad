/* What the loader tells the BIOS. Addresses are linear and below 4 GiB. */
#pragma once

#include <contract/display.h>
#include <contract/drive.h>
#include <contract/e820.h>

enum start_mode {
    START_BOOT_DRIVE, /* int 19h: the first sector of drives[0], at 0:7C00h */
    START_REAL,       /* the registers in struct start */
    START_PROTECTED,  /* eip, eax and ebx, in flat 32-bit segments */
    START_LINUX,      /* eip, and in ebx the kernel's parameters */
    START_NOTHING,    /* the notices tell of a failure; eax is the exit code */
};

#define START_VBE_MODE_OFFSET 512 /* in vbe_records, after the adapter's block */

struct start {
    uint32_t eip, eax, ebx, edx;
    uint32_t vbe_records; /* a paragraph in conventional memory for VBE's two blocks, or 0 */
    uint16_t cs, ss, sp;
    uint16_t data_segment; /* DS, ES, FS and GS */
    uint16_t vbe_mode;     /* a VBE mode to set first, or 0 */
    uint8_t mode;
    uint8_t interrupts_on;
};

enum exit_action {
    EXIT_WAIT,
    EXIT_POWEROFF,
    EXIT_REBOOT,
};

/* Keyboards and mice that only an upcall can read. */
enum firmware_keys {
    FIRMWARE_KEYS_NONE,
    FIRMWARE_KEYS_PRESENT,
    FIRMWARE_KEYS_MAY_COME, /* there is a PS/2 keyboard, and USB for one more */
};

struct hardware {
    uint32_t cycle_time;  /* of the time-stamp counter, in 2^-32 microseconds */
    uint32_t apic;        /* the local APIC's registers; 0 in x2APIC mode */
    uint16_t sleep_port;  /* ACPI's PM1a control register, or 0 */
    uint16_t sleep_value; /* what switches the power off there */
    uint16_t serial_port; /* the console's UART, already programmed, or 0 */
    uint8_t clock;        /* DOWNSHIFT_CLOCK_... */
    uint8_t has_pic;
    uint8_t has_8042;
    uint8_t apic_needed; /* the payload must not disable the local APIC */
    uint8_t last_pci_bus;
    uint8_t firmware_keys; /* an enum firmware_keys */
};

struct handoff {
    struct drive drives[DRIVE_SLOTS];
    struct cd_boot cd_boot;
    struct display display;
    struct memory_report memory;
    struct hardware hardware;
    struct start start;
    uint32_t notices;    /* text for the BIOS to print before it starts the payload */
    uint32_t overlays;   /* the image's part that stays in high memory; spare.S comes first */
    uint32_t v86_pages;  /* struct v86_pages */
    uint32_t bounce;     /* BOUNCE_SIZE bytes, if a drive is not BACKING_RAM */
    uint32_t pci_routes; /* a $PIR table */
    uint8_t on_exit;
    uint8_t verbose;
    uint8_t firmware_kept;
    uint8_t assisted;    /* an upcall is a hypercall */
    uint8_t keeps_ticks; /* the timer itself makes up for those that an upcall holds back */
    uint8_t beeps;
    uint8_t defers_cursor; /* the VGA is a model, whose ports cost two exits for each character */
    uint8_t unused;
    /* The BIOS then leaves the cursor's address here, and the model takes it when it matters. */
    uint16_t cursor_address, cursor_has_moved;
};

_Static_assert(sizeof(struct handoff) == 456, "the same in 16-bit and 64-bit code");
