/* What the BIOS may ask of the resident part. An upcall takes one argument and returns a value. */
#pragma once

enum upcall_function {
    UPCALL_REFRESH,  /* paint what changed on the screen; the argument is a refresh_cause */
    UPCALL_POWEROFF, /* returns only if the firmware could not do it */
    UPCALL_REBOOT,   /* likewise */
    UPCALL_TRANSFER, /* takes a struct transfer's linear address, returns a disk_status */
    UPCALL_READ_KEY, /* returns the next set 1 scan code byte, or 0 */
    /* These two are a PS/2 mouse. Its first byte is the lowest of the result. */
    UPCALL_TELL_MOUSE, /* takes a byte, returns the answer */
    UPCALL_READ_MOUSE, /* returns the next packet, or 0 */

    UPCALL_COUNT_EXITS, /* of the assist, for the benchmark; the argument is an exit_count */
};

enum exit_count {
    COUNT_ALL,             /* and each time that the halted processor woke for the host alone */
    COUNT_BY_INSTRUCTIONS, /* what the guest did itself, not interrupts */
    EXIT_COUNTS,
};

enum refresh_cause {
    REFRESH_TICK,   /* the timer: anything may have changed, the DAC too */
    REFRESH_OUTPUT, /* a BIOS call changed the screen */
    REFRESH_NOW,    /* the picture must be complete on return, whichever processor paints */
};

/*
 * Under the assist an upcall is CPUID with this leaf, which stops the guest in every mode and at
 * every privilege level. ECX is the function, EDX the argument, and EAX the result.
 */
#define UPCALL_CPUID_LEAF 0x4d534455

/* The result under a virtual-8086 monitor that allows no mode switch. */
#define UPCALL_IMPOSSIBLE 0xffffffff
