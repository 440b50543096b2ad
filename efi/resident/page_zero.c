#include "resident/page_zero.h"

#include <hw/memory_map.h>
#include <stdbool.h>
#include <x86/registers.h>

#include "text/bytes.h"

/* Volatile, so that no tool takes it for a null pointer. */
static uintptr_t *volatile page_zero = IVT_ADDRESS;
static uintptr_t other[PAGE_SIZE / sizeof(uintptr_t)];
/* Odd from the start of one swap to the end of the next. */
static uint32_t generation;

void page_zero_save(void)
{
    memcpy(other, page_zero, PAGE_SIZE);
}

void page_zero_swap(void)
{
    bool to_firmware = generation % 2 == 0;

    __atomic_add_fetch(&generation, to_firmware, __ATOMIC_SEQ_CST);
    swap_words(page_zero, other, PAGE_SIZE);
    __atomic_add_fetch(&generation, !to_firmware, __ATOMIC_SEQ_CST);
}

void page_zero_take_back(void)
{
    if (generation % 2)
        page_zero_swap();
}

const struct bda *page_zero_read_bda(void)
{
    static struct bda last;
    uint32_t before = __atomic_load_n(&generation, __ATOMIC_SEQ_CST);
    struct bda seen = *(const struct bda *)BDA_ADDRESS;

    __atomic_thread_fence(__ATOMIC_ACQUIRE);
    if (before % 2 == 0 && before == __atomic_load_n(&generation, __ATOMIC_SEQ_CST))
        last = seen;
    return &last;
}
