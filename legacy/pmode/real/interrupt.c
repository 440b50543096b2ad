/* Calling BIOS and DOS services, and the interrupt vector table. */
#include "../runtime/runtime.h"

#include <pmode/memory.h>
#include <pmode/real.h>

#define OPCODE_INT 0xcd
#define OPCODE_RET 0xc3

#define IVT_SEGMENT      0
#define ARITHMETIC_FLAGS (FLAG_CF | FLAG_PF | FLAG_AF | FLAG_ZF | FLAG_SF | FLAG_OF)

void pm_call_with_registers(const uint8_t *stub, struct real_registers *registers);

bool real_interrupt(uint8_t vector, struct real_registers *registers)
{
    /* A true INT instruction, and no far call through the table: a V86 monitor must see it. */
    static uint8_t stub[] = {OPCODE_INT, 0, OPCODE_RET};

    pm_require_real_mode(__func__);
    stub[1] = vector;
    registers->flags = (registers->flags & ARITHMETIC_FLAGS) | (cpu_flags() & ~ARITHMETIC_FLAGS);
    pm_call_with_registers(stub, registers);
    return registers->flags & FLAG_CF;
}

struct far_pointer real_vector(uint8_t vector)
{
    pm_require_real_mode(__func__);
    uint32_t entry = far_read32(IVT_SEGMENT, vector * sizeof entry);
    return (struct far_pointer){.segment = entry >> 16, .offset = entry};
}

void real_set_vector(uint8_t vector, struct far_pointer handler)
{
    pm_require_real_mode(__func__);
    /* One store, so that no interrupt finds half an address. */
    far_write32(IVT_SEGMENT, vector * sizeof handler,
                (uint32_t)handler.segment << 16 | handler.offset);
}
