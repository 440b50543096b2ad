/* Rings 0 to 3: code may use the data of its own ring and of those further out. */
#include <pmode/check.h>

#define RINGS 4

static uint16_t data_of_ring[RINGS];

static int visit(void)
{
    unsigned ring = cpu_ring();
    char what[32];

    snprintf(what, sizeof what, "in ring %u", ring);
    check_heading(what);
    for (unsigned dpl = 0; dpl < RINGS; dpl++) {
        const struct attempt *load = TRY("mov %%ax, %%fs", .eax = data_of_ring[dpl]);
        snprintf(what, sizeof what, "data with DPL %u", dpl);
        if (dpl >= ring)
            check_allowed(what, load);
        else
            check_fault(what, load, EXC_GP, data_of_ring[dpl]);
    }

    /* For privileged instructions there are only two levels: ring 0, and the rest. */
    const struct attempt *read = TRY("movl %%cr0, %%eax");
    if (ring == 0)
        check_allowed("reading CR0", read);
    else
        check_fault("reading CR0", read, EXC_GP, 0);
    return ring;
}

static int lesson(void)
{
    for (unsigned dpl = 0; dpl < RINGS; dpl++)
        data_of_ring[dpl] = gdt_add((struct segment){.type = SEG_DATA_RW, .dpl = dpl});

    for (int ring = 0; ring < RINGS; ring++) {
        int visited = ring_run(ring, visit);
        check(visited == ring && cpu_ring() == 0, "back in ring %u from ring %d", cpu_ring(),
              visited);
    }

    check_heading("a stack must belong to the very ring that uses it");
    check_fault("DPL 3 data as ring 0's stack", TRY("mov %%ax, %%ss", .eax = data_of_ring[3]),
                EXC_GP, data_of_ring[3]);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
