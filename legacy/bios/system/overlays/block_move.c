/* int 15h AH=87h */
#include <x86/descriptor.h>

#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "system/int15.h"

#define LARGEST_MOVE 0x8000 /* words */

static uint32_t base_at(const struct regs *regs, unsigned offset)
{
    uint64_t descriptor;

    far_read(&descriptor, regs->es, regs->si + offset, sizeof(descriptor));
    return segment_decode(descriptor).base;
}

bool block_move(const struct regs *regs)
{
    return regs->cx <= LARGEST_MOVE &&
           copy_linear(base_at(regs, offsetof(struct block_move, destination)),
                       base_at(regs, offsetof(struct block_move, source)),
                       regs->cx * sizeof(uint16_t));
}
