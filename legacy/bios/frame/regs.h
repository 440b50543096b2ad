/* A caller's registers, as entry.S saves them. What a service leaves here, the caller gets. */
#pragma once

#define REGS_FLAGS        36
#define REGS_NEXT         38
#define REGS_CALLER_STACK 40
#define REGS_CALLER_SS    44
#define REGS_STUB         46

#ifndef __ASSEMBLER__

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <x86/registers.h>

/* clang-format off */
#define WORD_REGISTER(name) union { uint32_t e##name; uint16_t name; }
#define BYTE_REGISTER(name) union { uint32_t e##name##x; uint16_t name##x; \
                                    struct { uint8_t name##l, name##h; }; }
/* clang-format on */

struct regs {
    uint16_t es, ds;
    WORD_REGISTER(di);
    WORD_REGISTER(si);
    WORD_REGISTER(bp);
    uint32_t unused_esp; /* PUSHAD's */
    BYTE_REGISTER(b);
    BYTE_REGISTER(d);
    BYTE_REGISTER(c);
    BYTE_REGISTER(a);
    uint16_t flags;
    uint16_t next;       /* where entry.S goes when the service is done */
    uint32_t caller_esp; /* points at the IRET frame: IP, CS, FLAGS */
    uint16_t caller_ss;
    uint16_t stub; /* the entry stub that came here */
};

_Static_assert(offsetof(struct regs, flags) == REGS_FLAGS, "entry.S");
_Static_assert(offsetof(struct regs, next) == REGS_NEXT, "entry.S");
_Static_assert(offsetof(struct regs, caller_esp) == REGS_CALLER_STACK, "entry.S");
_Static_assert(offsetof(struct regs, caller_ss) == REGS_CALLER_SS, "entry.S");
_Static_assert(offsetof(struct regs, stub) == REGS_STUB, "entry.S");

static inline void set_flag(struct regs *regs, uint16_t flag, bool on)
{
    regs->flags = on ? regs->flags | flag : regs->flags & ~flag;
}

static inline void set_carry(struct regs *regs, bool on)
{
    set_flag(regs, FLAG_CF, on);
}

#endif
