/* What VT-x and AMD-V have in common. Nothing outside vmx/ and svm/ knows which one it runs on. */
#pragma once

#include "assist/x86/task.h"
#include "text/problem.h"

enum event_kind {
    EVENT_NONE,
    EVENT_INTERRUPT,
    EVENT_NMI,
    EVENT_EXCEPTION,
    EVENT_INSTRUCTION, /* INT n, INT3, INTO: never injected, as it can simply run again */
};

/* Something that goes through the guest's interrupt table. It fits a register. */
struct event {
    uint8_t kind; /* enum event_kind */
    uint8_t vector;
    uint32_t error_code;
};

#define NO_EVENT ((struct event){EVENT_NONE, 0, 0})

enum stop_cause {
    STOP_NOTHING, /* the guest can take an interrupt now, or the vendor's code has seen to it */
    STOP_NMI,
    STOP_INTERRUPT,
    STOP_PORT,
    STOP_STRING_PORT,
    STOP_MEMORY,
    STOP_CPUID,
    STOP_READ_MSR,
    STOP_WRITE_MSR,
    STOP_HALT,
    STOP_INVD,
    STOP_XSETBV,
    STOP_TASK_SWITCH,
    STOP_EXCEPTION, /* one of those in trap_exceptions(), or #MF that should be an IRQ */
    STOP_REFUSED,   /* the guest used what its CPUID denies, and is owed the exception */
    STOP_TRIPLE_FAULT,
    STOP_INIT,
    STOP_UNKNOWN,
};

struct stop {
    enum stop_cause cause;
    unsigned length;          /* of the instruction; 0 if the processor does not tell */
    struct event interrupted; /* it was being delivered, and has not arrived */
    union {
        struct {
            uint16_t number;
            uint8_t size;
            bool is_input;
        } port;
        struct {
            uint64_t address;
            bool is_fetch;
        } memory;
        struct task_switch task;
        struct event exception;
        uint64_t code; /* the vendor's own, for STOP_UNKNOWN */
    };
};

#define CR8_SHIFT 4 /* CR8 is the class of the APIC's task priority */

/* The part of the guest that every exit brings up to date. load() fetches the rest of `cpu`. */
struct guest {
    struct processor cpu; /* registers, rip and rflags */
    bool in_shadow;       /* of STI or MOV SS: no interrupt may come before the next instruction */
    bool blocks_nmi;      /* it is handling one, until its next IRET */
    uint8_t cr8;
    struct event to_inject;
    bool wants_window;     /* stop as soon as it can take an interrupt */
    bool wants_nmi_window; /* stop as soon as it no longer blocks NMIs */
};

/* Memory that the processor reads by itself. */
struct controls {
    void *vendors_own;          /* zeros, as many as it asks for */
    const uint8_t *port_bitmap; /* PORT_BITMAP_SIZE bytes, a bit set for each port that stops */
    uint64_t nested_root;
    unsigned nested_levels;
};

#define PORT_BITMAP_SIZE 0x3000

enum msr_result {
    MSR_IS_REAL, /* the vendor has no part in it */
    MSR_DONE,
    MSR_FAULTS,
};

struct vendor {
    const char *name;
    bool (*is_present)(void);
    /* It changes nothing. */
    bool (*is_usable)(struct problem *why_not);
    size_t memory_size;
    /* Nested paging either has entries with a memory type, or is the host's own kind. */
    bool has_own_paging;

    /* Once, under the resident part's tables. Returns false if the processor refuses. */
    bool (*start)(const struct controls *controls);
    /* Does work with the extension switched off. If that returns, the guest can go on. */
    void (*while_off)(void (*work)(void));
    void (*trap_msr)(uint32_t msr, bool reads_too);
    void (*trap_exceptions)(uint32_t vectors);
    /* After a change to the nested tables. */
    void (*forget_translations)(void);

    void (*run)(struct guest *guest, struct stop *stop);
    void (*load)(struct processor *cpu);
    void (*store)(const struct processor *cpu);
    enum msr_result (*read_msr)(uint32_t msr, uint64_t *value);
    enum msr_result (*write_msr)(uint32_t msr, uint64_t value);
};

extern const struct vendor vmx_vendor, svm_vendor;
