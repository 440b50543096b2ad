/*
 * The walk through the guest's page tables (Intel SDM volume 3, "Paging"). It checks neither
 * reserved bits nor protection keys, and reads PAE's four top entries from memory each time.
 */
#include "assist/x86/memory.h"

#define PAGE_SHIFT    12
#define GIB_SHIFT     30
#define MOST_LEVELS   5
#define ADDRESS_BITS  0x000ffffffffff000
#define PAE_ROOT_BITS 0xffffffe0
/* The entry of a 4 MiB page has address bits 39 to 32 in its bits 20 to 13. */
#define PSE36_BITS  0x001fe000
#define PSE36_SHIFT (32 - 13)

/* A page fault's error code. */
#define FAULT_PROTECTION 1 /* P */
#define FAULT_WRITE      2 /* W/R */
#define FAULT_USER       4 /* U/S */

struct walk {
    /* The entries on the way, from the top. */
    struct {
        uint64_t address;
        uint8_t flags;
    } entries[MOST_LEVELS];
    unsigned count;
    uint8_t rights; /* the flags that all of them have */
    uint64_t physical;
};

static uint64_t read_entry(struct step *step, uint64_t address, unsigned size)
{
    uint64_t entry = 0;

    if (!failed(step) && !step->bus->read(address, &entry, size))
        step_fail(step, OUTCOME_FORBIDDEN);
    return entry;
}

/* Returns whether the page is present. */
static bool walk_tables(struct step *step, uint64_t linear, struct walk *walk)
{
    const struct processor *cpu = step->cpu;
    bool is_wide = cpu->cr4 & CR4_PAE, has_large_pages = is_wide || cpu->cr4 & CR4_PSE;
    unsigned entry_size = is_wide ? 8 : 4, index_bits = is_wide ? 9 : 10, level = 2;
    uint64_t entry = cpu->cr3;

    if (cpu->efer & EFER_LMA) {
        level = cpu->cr4 & CR4_LA57 ? 5 : 4;
    } else if (is_wide) {
        /* One for each GiB. They carry no rights and no accessed bit. */
        uint64_t address = (entry & PAE_ROOT_BITS) + (linear >> GIB_SHIFT) * entry_size;

        entry = read_entry(step, address, entry_size);
        if (!(entry & PAGE_PRESENT))
            return false;
    }

    unsigned shift;
    do {
        shift = PAGE_SHIFT + --level * index_bits;
        uint64_t index = linear >> shift & ((1U << index_bits) - 1);
        uint64_t address = (entry & ADDRESS_BITS) + index * entry_size;

        entry = read_entry(step, address, entry_size);
        if (!(entry & PAGE_PRESENT))
            return false;
        walk->entries[walk->count].address = address;
        walk->entries[walk->count++].flags = entry;
        walk->rights &= entry;
    } while (level && !(has_large_pages && entry & PAGE_LARGE));

    uint64_t within_page = (1ULL << shift) - 1;
    walk->physical = (entry & ADDRESS_BITS & ~within_page) | (linear & within_page);
    if (level && !is_wide)
        walk->physical |= (entry & PSE36_BITS) << PSE36_SHIFT;
    return true;
}

static bool rights_allow(const struct processor *cpu, uint8_t rights, enum access access,
                         bool is_user)
{
    if (access & ACCESS_WRITE && !(rights & PAGE_WRITABLE) && (is_user || cpu->cr0 & CR0_WP))
        return false;
    if (is_user)
        return rights & PAGE_USER;
    if (rights & PAGE_USER && cpu->cr4 & CR4_SMAP && !(access & ACCESS_FETCH))
        return cpu->rflags & FLAG_AC && !(access & ACCESS_SYSTEM);
    return true;
}

static void mark_used(struct step *step, const struct walk *walk, enum access access)
{
    for (unsigned n = 0; n < walk->count && !failed(step); n++) {
        uint8_t flags = walk->entries[n].flags | PAGE_ACCESSED;

        if (access & ACCESS_WRITE && n == walk->count - 1)
            flags |= PAGE_DIRTY;
        if (flags != walk->entries[n].flags &&
            !step->bus->write(walk->entries[n].address, &flags, sizeof flags))
            step_fail(step, OUTCOME_FORBIDDEN);
    }
}

uint64_t physical_of(struct step *step, uint64_t linear, enum access access)
{
    if (!(step->cpu->cr0 & CR0_PG) || failed(step))
        return linear;

    struct walk walk = {.rights = PAGE_WRITABLE | PAGE_USER};
    bool is_user = step->cpu->cpl == 3 && !(access & ACCESS_SYSTEM);
    bool is_present = walk_tables(step, linear, &walk);

    if (!is_present || !rights_allow(step->cpu, walk.rights, access, is_user)) {
        step->fault_address = linear;
        step_raise(step, EXC_PF,
                   (is_present ? FAULT_PROTECTION : 0) | (access & ACCESS_WRITE ? FAULT_WRITE : 0) |
                       (is_user ? FAULT_USER : 0));
    }
    if (!(access & ACCESS_PROBE))
        mark_used(step, &walk, access);
    return walk.physical;
}
