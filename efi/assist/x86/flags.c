/* A flag that the manual leaves undefined keeps its value, or gets whatever comes naturally. */
#include "assist/x86/instruction.h"

void set_flag(struct instruction *in, uint32_t flag, bool value)
{
    in->flags = value ? in->flags | flag : in->flags & ~(uint64_t)flag;
}

uint64_t set_result_flags(struct instruction *in, uint64_t result)
{
    result &= all_ones(in->size);
    set_flag(in, FLAG_SF, sign_of(result, in->size));
    set_flag(in, FLAG_ZF, !result);
    set_flag(in, FLAG_PF, !__builtin_parity((uint8_t)result));
    return result;
}

bool condition_holds(const struct instruction *in)
{
    /* SF != OF, which is "less", borrows a bit that no condition uses. */
    enum {
        LESS = FLAG_AF
    };
    /* O, B, Z, BE, S, P, L and LE hold if one of these is set. Each is followed by its opposite. */
    static const uint16_t any_of[] = {
        FLAG_OF, FLAG_CF, FLAG_ZF, FLAG_CF | FLAG_ZF, FLAG_SF, FLAG_PF, LESS, LESS | FLAG_ZF,
    };
    bool is_less = !(in->flags & FLAG_SF) != !(in->flags & FLAG_OF);
    uint64_t flags = (in->flags & ~LESS) | (is_less ? LESS : 0);

    return (bool)(flags & any_of[in->opcode >> 1 & 7]) != (in->opcode & 1);
}
