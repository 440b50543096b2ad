#include "assist/guest.h"

#include <x86/exception.h>
#include <x86/registers.h>

#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "text/bytes.h"

#define DR6_BS 0x4000

const struct vendor *vendor;
struct guest guest;
uint32_t exit_counts[EXIT_COUNTS];

/* To an instruction, the host's memory is memory that is not there. */
static bool read_or_float(uint64_t address, void *to, size_t size)
{
    if (!guest_read(address, to, size))
        memset(to, UINT8_MAX, size);
    return true;
}

static bool write_or_drop(uint64_t address, const void *from, size_t size)
{
    guest_write(address, from, size);
    return true;
}

const struct bus guest_bus = {read_or_float, write_or_drop,   ports_read,
                              ports_write,   ports_read_many, ports_write_many};
const struct bus strict_guest_bus = {guest_read,  guest_write,     ports_read,
                                     ports_write, ports_read_many, ports_write_many};

struct processor *guest_load(void)
{
    vendor->load(&guest.cpu);
    return &guest.cpu;
}

static __attribute__((cold)) void raise_single_step(void)
{
    guest_load()->dr6 |= DR6_BS;
    vendor->store(&guest.cpu);
    guest.to_inject = (struct event){EVENT_EXCEPTION, EXC_DB, 0};
}

inline void guest_finish_instruction(void)
{
    guest.in_shadow = false;
    guest.cpu.rflags &= ~FLAG_RF;
    if (guest.cpu.rflags & FLAG_TF)
        raise_single_step();
}

static __attribute__((cold)) unsigned count_prefixes(void)
{
    return prefix_length(guest_load(), &guest_bus);
}

inline void guest_skip_instruction(const struct stop *stop, unsigned opcode_length)
{
    guest.cpu.rip += stop->length ? stop->length : count_prefixes() + opcode_length;
    guest_finish_instruction();
}

void guest_raise(uint8_t vector, uint32_t error_code)
{
    /* The flags that a fault saves let the instruction past a breakpoint when it runs again. */
    if (vector != EXC_DB)
        guest.cpu.rflags |= FLAG_RF;
    guest.in_shadow = false;
    guest.to_inject = (struct event){EVENT_EXCEPTION, vector, error_code};
}

static bool is_contributory(uint8_t vector)
{
    return vector == EXC_DE || (vector >= EXC_TS && vector <= EXC_GP);
}

/* The Intel SDM, volume 3, "Conditions for Generating a Double Fault". */
struct event event_after(struct event first, struct event second)
{
    bool is_grave = is_contributory(second.vector) || second.vector == EXC_PF;

    if (first.kind != EVENT_EXCEPTION || !is_grave)
        return second;
    if (first.vector == EXC_DF)
        return NO_EVENT;
    if (first.vector == EXC_PF || (is_contributory(first.vector) && second.vector != EXC_PF))
        return (struct event){EVENT_EXCEPTION, EXC_DF, 0};
    return second;
}
