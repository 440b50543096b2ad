/* int 15h AH=87h */
#include "frame/far.h"
#include "frame/memory.h"
#include "frame/service.h"
#include "system/int15.h"

#define LARGEST_MOVE 0x8000 /* words */

struct __attribute__((packed)) descriptor {
    uint16_t limit;
    uint32_t base : 24, access : 8;
    uint8_t flags, base_high;
};

static uint32_t base_at(const struct regs *regs, unsigned offset)
{
    struct descriptor descriptor;

    far_read(&descriptor, regs->es, regs->si + offset, sizeof(descriptor));
    return (uint32_t)descriptor.base_high << 24 | descriptor.base;
}

bool block_move(const struct regs *regs)
{
    return regs->cx <= LARGEST_MOVE &&
           copy_linear(base_at(regs, offsetof(struct block_move, destination)),
                       base_at(regs, offsetof(struct block_move, source)),
                       regs->cx * sizeof(uint16_t));
}
