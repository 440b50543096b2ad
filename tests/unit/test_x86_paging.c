/* The walk through each kind of page table. */
#include "assist/x86/memory.h"
#include "x86_test.h"

#define TABLES 0x10000
#define FRAME  0xa0000
#define OPEN   (PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER)

#define LOAD  "\x8b\x03" /* EAX and [EBX] */
#define STORE "\x89\x03"

static const struct kind {
    enum fake_mode mode;
    uint32_t cr4;
    unsigned entry_size, levels;
    uint8_t shifts[5];
    uint64_t linear;
} kinds[] = {
    {PROTECTED_32, CR4_PSE, 4, 2, {22, 12}, 0xe9e65000},
    {PROTECTED_32, CR4_PAE, 8, 3, {30, 21, 12}, 0xe9e65000},
    {COMPATIBILITY, CR4_PAE, 8, 4, {39, 30, 21, 12}, 0xe9e65000},
    {LONG_64, CR4_PAE, 8, 4, {39, 30, 21, 12}, 0xffffcba987654000},
    {LONG_64, CR4_PAE | CR4_LA57, 8, 5, {48, 39, 30, 21, 12}, 0x00edcba987654000},
};

static const struct kind *kind;
static uint32_t next_table;

#define FOR_EACH_KIND() for (kind = kinds; kind < kinds + COUNT_OF(kinds); kind++)

/* The address of an entry, at a depth from 0. Makes the tables that lead to it. */
static uint64_t entry_for(uint64_t linear, unsigned depth)
{
    for (uint64_t table = cpu.cr3, level = 0;; level++) {
        uint64_t entry = table + (linear >> kind->shifts[level]) * kind->entry_size % PAGE_SIZE;

        if (level == depth)
            return entry;
        if (!fake_get(entry, 4))
            fake_put(entry, 4, (next_table += PAGE_SIZE) | OPEN);
        table = fake_get(entry, 4) & -PAGE_SIZE;
    }
}

static uint8_t *flags_at(unsigned depth)
{
    return bus_memory + entry_for(kind->linear, depth);
}

static void map(uint64_t linear, uint64_t entry)
{
    fake_put(entry_for(linear, kind->levels - 1), kind->entry_size, entry);
}

/* PAE's four top entries have no rights and no accessed bit. */
static unsigned first_full_level(void)
{
    return kind->levels == 3;
}

static void start_paging(void)
{
    start_in(kind->mode);
    cpu.cr0 |= CR0_PG;
    cpu.cr4 = kind->cr4;
    cpu.cr3 = (next_table = TABLES) + 0x20 * first_full_level();
    map(FAKE_CODE, FAKE_CODE | OPEN);
    map(kind->linear, FRAME | OPEN | 1ULL << 63);
    cpu.registers[RBX] = kind->linear + 0x123;
    fake_put(FRAME + 0x123, 4, 0x600df00d);
}

TEST(reading_marks_every_level_and_writing_the_last)
{
    FOR_EACH_KIND () {
        start_paging();
        assert_int_equal(RUN(LOAD), OUTCOME_DONE);
        assert_int_equal(cpu.registers[RAX], 0x600df00d);
        for (unsigned depth = 0; depth < kind->levels; depth++)
            assert_int_equal(*flags_at(depth),
                             OPEN | (depth < first_full_level() ? 0 : PAGE_ACCESSED));
        assert_int_equal(RUN(STORE), OUTCOME_DONE);
        for (unsigned depth = 0; depth < kind->levels; depth++)
            assert_int_equal(*flags_at(depth) & PAGE_DIRTY,
                             depth == kind->levels - 1 ? PAGE_DIRTY : 0);
    }
}

static void check_denials(unsigned depth)
{
    static const struct {
        uint8_t cleared, cpl;
        uint32_t cr0;
        int on_read, on_write; /* the error code, or -1 */
    } denials[] = {
        {PAGE_PRESENT, 0, 0, 0, 2},    {PAGE_PRESENT, 3, 0, 4, 6},
        {PAGE_WRITABLE, 0, 0, -1, -1}, {PAGE_WRITABLE, 2, CR0_WP, -1, 3},
        {PAGE_WRITABLE, 3, 0, -1, 7},  {PAGE_USER, 2, CR0_WP, -1, -1},
        {PAGE_USER, 3, 0, 5, 7},
    };

    for (size_t n = 0; n < COUNT_OF(denials); n++) {
        start_paging();
        cpu.cpl = denials[n].cpl;
        cpu.cr0 |= denials[n].cr0;
        *flags_at(depth) &= ~denials[n].cleared;
        assert_int_equal(RUN(LOAD) ? (int)raised.error_code : -1, denials[n].on_read);
        assert_int_equal(RUN(STORE) ? (int)raised.error_code : -1, denials[n].on_write);
        if (denials[n].on_write >= 0) {
            assert_int_equal(raised.vector, EXC_PF);
            assert_int_equal(cpu.cr2, cpu.registers[RBX]);
            assert_false(*flags_at(kind->levels - 1) & PAGE_DIRTY);
        }
    }
}

TEST(any_level_can_deny)
{
    FOR_EACH_KIND ()
        /* In compatibility mode the code shares the top entry. */
        for (unsigned depth = kind->mode == COMPATIBILITY || first_full_level();
             depth < kind->levels; depth++)
            check_denials(depth);
}

TEST(a_write_across_pages_is_all_or_nothing)
{
    FOR_EACH_KIND () {
        start_paging();
        cpu.registers[RAX] = 0x44332211;
        cpu.registers[RBX] = kind->linear + PAGE_SIZE - 1;
        assert_raises(RUN(STORE), EXC_PF, 2);
        assert_int_equal(cpu.cr2, kind->linear + PAGE_SIZE);
        assert_null(strchr(logged_accesses(&bus_log), 'w'));
        map(kind->linear + PAGE_SIZE, 0x5000 | OPEN);
        assert_int_equal(RUN(STORE), OUTCOME_DONE);
        assert_int_equal(fake_get(FRAME + PAGE_SIZE - 1, 4), 0x11);
        assert_int_equal(fake_get(0x5000, 4), 0x443322);
    }
}

static uint64_t through_large_page(unsigned depth, uint64_t entry)
{
    struct step step = {.cpu = &cpu, .bus = &fake_bus};

    start_paging();
    fake_put(entry_for(kind->linear, depth), kind->entry_size, entry | OPEN | PAGE_LARGE);
    return physical_of(&step, kind->linear + 1, ACCESS_READ);
}

TEST(large_pages_end_the_walk)
{
    enum {
        PAT = 0x1000
    };

    kind = &kinds[0];
    assert_int_equal(through_large_page(0, 0x80400000 | 0x12 << 13 | PAT), 0x1280665001);
    kind = &kinds[1];
    assert_int_equal(through_large_page(1, 0x1280200000 | PAT), 0x1280265001);
    kind = &kinds[3];
    assert_int_equal(through_large_page(1, 0x1240000000 | PAT), 0x1247654001);
}

TEST(without_pse_the_size_bit_means_nothing)
{
    kind = &kinds[0];
    start_paging();
    cpu.cr4 = 0;
    *flags_at(0) |= PAGE_LARGE;
    assert_int_equal(RUN(LOAD), OUTCOME_DONE);
    assert_int_equal(cpu.registers[RAX], 0x600df00d);
}

TEST(smap_keeps_the_kernel_from_user_pages)
{
    kind = &kinds[3];
    start_paging();
    cpu.cr4 |= CR4_SMAP;
    assert_raises(RUN(LOAD), EXC_PF, 1);
    cpu.rflags |= FLAG_AC;
    assert_int_equal(RUN(LOAD), OUTCOME_DONE);
}

TEST(an_instruction_may_end_where_its_page_does)
{
    uint8_t bytes[LONGEST_INSTRUCTION];

    kind = &kinds[0];
    start_paging();
    cpu.rip = FAKE_CODE + PAGE_SIZE - 2;
    fake_put(cpu.rip, 2, 0x038b);
    assert_int_equal(fetch_bytes(&cpu, &fake_bus, bytes), 2);
    assert_int_equal(cpu.cr2, 0);
    assert_int_equal(emulate_instruction(&cpu, &fake_bus, &raised), OUTCOME_DONE);
    assert_raises(emulate_instruction(&cpu, &fake_bus, &raised), EXC_PF, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_marks_every_level_and_writing_the_last),
        cmocka_unit_test(any_level_can_deny),
        cmocka_unit_test(a_write_across_pages_is_all_or_nothing),
        cmocka_unit_test(large_pages_end_the_walk),
        cmocka_unit_test(without_pse_the_size_bit_means_nothing),
        cmocka_unit_test(smap_keeps_the_kernel_from_user_pages),
        cmocka_unit_test(an_instruction_may_end_where_its_page_does),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
