/* Addresses, far memory through FS, and the free memory above the program. */
#include "runtime.h"

#include <hw/memory_map.h>
#include <pmode/memory.h>
#include <x86/registers.h>

/* In the PSP: the first paragraph that is not the program's. */
#define PSP_MEMORY_END 2

uint16_t pm_program_segment;

uint16_t program_segment(void)
{
    return pm_program_segment;
}

uint32_t linear_address(const volatile void *pointer)
{
    return (pm_program_segment << PARAGRAPH_SHIFT) + (uintptr_t)pointer;
}

void *pointer_to(uint32_t linear)
{
    /* Below the program this is a huge offset: the processor's sum wraps round at 4 GiB. */
    return (void *)(linear - linear_address(NULL));
}

#define FAR_ACCESS(bits)                                                          \
    uint##bits##_t far_read##bits(uint16_t segment, uint32_t offset)              \
    {                                                                             \
        uint##bits##_t value;                                                     \
        __asm__ volatile("pushl %%fs; mov %1, %%fs; mov %%fs:(%2), %0; popl %%fs" \
                         : "=q"(value)                                            \
                         : "r"(segment), "r"(offset)                              \
                         : "memory");                                             \
        return value;                                                             \
    }                                                                             \
    void far_write##bits(uint16_t segment, uint32_t offset, uint##bits##_t value) \
    {                                                                             \
        __asm__ volatile("pushl %%fs; mov %1, %%fs; mov %0, %%fs:(%2); popl %%fs" \
                         :                                                        \
                         : "q"(value), "r"(segment), "r"(offset)                  \
                         : "memory");                                             \
    }

FAR_ACCESS(8)
FAR_ACCESS(16)
FAR_ACCESS(32)

void far_read(void *to, uint16_t segment, uint32_t offset, size_t size)
{
    for (uint8_t *byte = to; size--;)
        *byte++ = far_read8(segment, offset++);
}

void far_write(uint16_t segment, uint32_t offset, const void *from, size_t size)
{
    for (const uint8_t *byte = from; size--;)
        far_write8(segment, offset++, *byte++);
}

uint32_t pages_allocate(unsigned count)
{
    static unsigned taken;
    uint32_t first = (linear_address(NULL) + SEGMENT_SIZE + PAGE_SIZE - 1) / PAGE_SIZE + taken;
    uint32_t end = (*(uint16_t *)PSP_MEMORY_END << PARAGRAPH_SHIFT) / PAGE_SIZE;

    if (first > end || count > end - first)
        return 0;
    taken += count;
    for (uint32_t at = first * PAGE_SIZE; at < (first + count) * PAGE_SIZE; at += sizeof at) {
        if (pm_in_protected_mode())
            *(uint32_t *)pointer_to(at) = 0;
        else
            far_write32(at >> PARAGRAPH_SHIFT, at % (1 << PARAGRAPH_SHIFT), 0);
    }
    return first * PAGE_SIZE;
}
