#include "frame/memory.h"

#include <x86/descriptor.h>

#include "frame/callout.h"
#include "frame/far.h"
#include "frame/service.h"
#include "trampoline/trampoline.h"

/* Fits a segment from any offset in a paragraph, and one block move. */
#define LARGEST_PIECE 0x8000

static __attribute__((noinline)) uint64_t window_at(uint32_t base)
{
    return segment_encode((struct segment){
        .base = base, .limit = SEGMENT_LIMIT_64K, .type = SEG_DATA_RW, .accessed = true});
}

static __attribute__((noinline)) bool ask_the_monitor(uint32_t to, uint32_t from, uint16_t size)
{
    struct block_move table = {.source = window_at(from), .destination = window_at(to)};
    struct regs regs = {0};

    regs.ah = BLOCK_MOVE;
    regs.cx = size / sizeof(uint16_t);
    regs.es = own_segment();
    regs.si = (uintptr_t)&table;
    call_handler(far_pointer_to(raise_system_interrupt), &regs);
    return !(regs.flags & FLAG_CF);
}

bool copy_linear(uint32_t to, uint32_t from, uint32_t size)
{
    bool is_low = (to > from ? to : from) <= EXTENDED_MEMORY - size && size <= EXTENDED_MEMORY;

    if (!is_low && !in_virtual_8086()) {
        bool opened = a20_open();
        copy_flat(to, from, size);
        if (opened)
            a20_set(false);
        return true;
    }
    for (uint32_t piece; size; to += piece, from += piece, size -= piece) {
        piece = size < LARGEST_PIECE ? size : LARGEST_PIECE;
        if (is_low)
            far_copy(far_pointer_at(to), far_pointer_at(from), piece);
        else if (!ask_the_monitor(to, from, piece))
            return false;
    }
    return true;
}
