#include "handoff/kernels/multiboot.h"

void multiboot_complete(struct launch *launch, const struct handoff *handoff)
{
    const struct e820_entry *entries = (const void *)(uintptr_t)handoff->memory.entries;
    struct multiboot_block *all = launch->format_state;
    size_t count = all->info.mmap_length / sizeof(*all->ranges);

    if (count > handoff->memory.entry_count)
        count = handoff->memory.entry_count;
    for (size_t i = 0; i < count; i++)
        all->ranges[i] = (struct multiboot_range){sizeof(*entries), entries[i]};
    all->info.mmap_length = count * sizeof(*all->ranges);
    all->info.mem_lower = handoff->memory.conventional_kib;
    all->info.mem_upper = handoff->memory.extended_kib;
}
