#include "assist/x86/emulate.h"

#include "assist/x86/instruction.h"
#include "text/bytes.h"

enum outcome emulate_instruction(struct processor *cpu, const struct bus *bus,
                                 struct exception *exception)
{
    struct instruction in = {.step = {.cpu = cpu, .bus = bus}, .flags = cpu->rflags};
    const struct form *form = decode_instruction(&in);

    if (form)
        form->execute(&in);
    if (!failed(&in.step)) {
        cpu->rflags = in.flags;
        if (!in.is_unfinished) {
            cpu->rflags &= ~(uint64_t)FLAG_RF;
            cpu->rip = (cpu->rip + in.length) & (in_64_bit_mode(cpu) ? UINT64_MAX : UINT32_MAX);
        }
    }
    return step_finish(&in.step, exception);
}

size_t fetch_bytes(struct processor *cpu, const struct bus *bus, uint8_t bytes[LONGEST_INSTRUCTION])
{
    struct instruction in = {.step = {.cpu = cpu, .bus = bus}};

    while (!failed(&in.step))
        take_bytes(&in, 1);
    memcpy(bytes, in.bytes, in.fetched);
    return in.fetched;
}

unsigned prefix_length(struct processor *cpu, const struct bus *bus)
{
    struct instruction in = {.step = {.cpu = cpu, .bus = bus}};

    decode_prefixes(&in);
    return in.length;
}
