/*
 * A segment register keeps a hidden copy of its descriptor, and uses that until it is loaded again.
 * The copy even outlives protected mode, which gives real mode 4 GiB segments: "unreal mode".
 */
#include <pmode/check.h>

#define MARK 0x600dcafe

static int stale_copy(void)
{
    static const uint32_t values[] = {111, 222};
    struct segment segment = {.base = linear_address(&values[0]), .limit = 3, .type = SEG_DATA_RO};
    uint16_t selector = gdt_add(segment);

    __asm__ volatile("mov %0, %%gs" : : "r"(selector) : "memory");
    segment.base = linear_address(&values[1]);
    gdt_set(selector, segment);
    uint32_t stale = TRY("movl %%gs:0, %%eax")->eax;
    uint32_t fresh = TRY_AFTER("mov %%ax, %%gs", "movl %%gs:0, %%eax", .eax = selector)->eax;

    check_heading("changing a descriptor does not change a register that holds it");
    check(stale == values[0], "GS:0 still holds %u", stale);
    check(fresh == values[1], "and %u once GS is loaded again", fresh);
    return 0;
}

/* pmode_run() would put the 64 KiB limits back, so this makes the shortest trip of its own. */
static void give_fs_limit(uint32_t pages)
{
    const uint64_t gdt[] = {
        0, segment_encode(
               (struct segment){.limit = pages - 1, .page_granular = true, .type = SEG_DATA_RW})};
    struct table_register gdtr = {sizeof gdt - 1, linear_address(gdt)};

    __asm__ volatile("lgdtl %0" : : "m"(gdtr), "m"(gdt));
    write_cr0(read_cr0() | CR0_PE);
    __asm__ volatile("mov %w0, %%fs" : : "r"(1 << SELECTOR_INDEX_SHIFT) : "memory");
    write_cr0(read_cr0() & ~CR0_PE);
}

/* Loading a segment register in real mode sets its base, and leaves its limit. */
static struct attempt read_linear(uint32_t address)
{
    return *TRY_AFTER("mov %%ax, %%fs", "movl %%fs:(%%edx), %%eax", .eax = 0, .edx = address);
}

int main(void)
{
    pmode_run(stale_copy);

    uint32_t address = pages_allocate(1);
    far_write32(address / 16, 0, MARK);

    disable_interrupts();
    give_fs_limit(SEGMENT_LIMIT_MAX + 1);
    struct attempt unreal = read_linear(address);
    give_fs_limit((SEGMENT_LIMIT_64K + 1) / PAGE_SIZE);
    struct attempt real = read_linear(address);
    enable_interrupts();

    check_heading("an offset past 64 KiB in real mode");
    check_fault_if_enforced("with the usual limit", &real, EXC_GP, 0);
    if (real.vector == NO_EXCEPTION)
        check_skip("with a 4 GiB limit: not enforced by this CPU, so this would prove nothing");
    else
        check(unreal.vector == NO_EXCEPTION && unreal.eax == MARK,
              "with a 4 GiB limit: 0000:%08X holds %08X", address, unreal.eax);
    return check_summary();
}
