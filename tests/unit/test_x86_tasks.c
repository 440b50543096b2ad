/* The task switch. tests/boot/test_assist_tasks.py holds it against Bochs's as well. */
#include <x86/tss.h>

#include "assist/x86/task.h"
#include "x86_test.h"

enum {
    GDT = 0x1000,
    LDT = 0x2000,
    OLD_TSS = 0x3000,
    NEW_TSS = 0x4000,
    DIRECTORY = 0x5000
};
enum {
    CODE = 0x08,
    DATA = 0x10,
    OLD = 0x18,
    NEW = 0x20,
    SPARE = 0x28,
    GDT_END = 0x30
};

#define STACK_TOP 0x8000
#define RETURN_TO 0x1234

static struct tss *const old_tss = (struct tss *)(bus_memory + OLD_TSS);
static struct tss *const new_tss = (struct tss *)(bus_memory + NEW_TSS);

static void describe(uint16_t selector, struct segment segment)
{
    fake_put(GDT + selector, 8, segment_encode(segment));
}

static struct segment described(uint16_t selector)
{
    return segment_decode(fake_get(GDT + selector, 8));
}

static void start(void)
{
    struct segment old = {.base = OLD_TSS, .limit = 103, .type = SEG_TSS32_BUSY};

    start_in(PROTECTED_32);
    cpu.gdtr = (struct descriptor_table){GDT, GDT_END - 1};
    cpu.segments[TR] = (struct cached_segment){OLD_TSS, 103, rights_of(old), OLD};
    for (unsigned n = RAX; n <= RDI; n++)
        cpu.registers[n] = 0x11111111ULL * (n + 1);
    for (unsigned n = ES; n <= GS; n++)
        cpu.segments[n].selector = n == CS ? CODE : DATA;
    describe(CODE, (struct segment){.limit = 0xffff, .type = SEG_CODE_XR, .big = true});
    describe(DATA, (struct segment){.limit = 0xf, .type = SEG_DATA_RW, .page_granular = true});
    describe(OLD, old);
    describe(NEW, (struct segment){.base = NEW_TSS, .limit = 103, .type = SEG_TSS32});
    *new_tss = (struct tss){
        .cr3 = DIRECTORY, .eip = 0x100, .eax = 7, .esp = STACK_TOP, .cs = CODE, .ss = DATA};
}

static enum outcome go(struct task_switch request)
{
    request.selector = request.selector ? request.selector : NEW;
    request.return_rip = RETURN_TO;
    bus_log.count = 0;

    enum outcome outcome = switch_task(&cpu, &fake_bus, &request, &raised);
    require_enterable(&cpu);
    return outcome;
}

#define GO(...) go((struct task_switch){__VA_ARGS__})

TEST(a_call_nests_and_iret_comes_back)
{
    start();
    cpu.dr7 = 0x7ff;
    assert_int_equal(GO(.cause = TASK_BY_CALL), OUTCOME_DONE);
    assert_int_equal(cpu.rip, 0x100);
    assert_int_equal(cpu.registers[RAX], 7);
    assert_int_equal(cpu.rflags, FLAG_NT | FLAG_ALWAYS_SET);
    assert_int_equal(cpu.cr0, CR0_PE | CR0_TS);
    assert_int_equal(cpu.cr3, 0);
    assert_int_equal(cpu.dr7, 0x6aa);
    assert_int_equal(cpu.segments[SS].limit, 0xffff);
    assert_int_equal(new_tss->previous_task, OLD);
    assert_true(described(OLD).type == SEG_TSS32_BUSY && described(NEW).type == SEG_TSS32_BUSY);
    assert_true(described(CODE).accessed && described(DATA).accessed);

    assert_int_equal(GO(.selector = OLD, .cause = TASK_BY_IRET), OUTCOME_DONE);
    assert_int_equal(cpu.rip, RETURN_TO);
    assert_int_equal(cpu.registers[RDI], 0x88888888);
    assert_int_equal(cpu.segments[GS].selector, DATA);
    assert_false((new_tss->eflags | cpu.rflags) & FLAG_NT);
    assert_true(described(OLD).type == SEG_TSS32_BUSY && described(NEW).type == SEG_TSS32);
}

TEST(a_jump_does_not_nest)
{
    start();
    assert_int_equal(GO(.cause = TASK_BY_JMP), OUTCOME_DONE);
    assert_false(cpu.rflags & FLAG_NT || new_tss->previous_task);
    assert_true(described(OLD).type == SEG_TSS32 && described(NEW).type == SEG_TSS32_BUSY);
}

TEST(a_fault_brings_its_error_code)
{
    start();
    assert_int_equal(
        GO(.cause = TASK_BY_GATE, .has_error_code = true, .error_code = 0x55, .is_fault = true),
        OUTCOME_DONE);
    assert_int_equal(cpu.registers[RSP], STACK_TOP - 4);
    assert_int_equal(fake_get(STACK_TOP - 4, 4), 0x55);
    assert_true(old_tss->eflags & FLAG_RF);

    start();
    new_tss->esp = 2;
    assert_raises(GO(.cause = TASK_BY_GATE, .has_error_code = true, .is_external = true), EXC_SS,
                  1);
    assert_int_equal(cpu.registers[RSP], 2);
}

TEST(a_16_bit_task_has_words)
{
    static const uint16_t words[22] = {[7] = 0x200, [9] = 7, [13] = STACK_TOP, [18] = CODE, DATA};

    start();
    describe(NEW, (struct segment){.base = NEW_TSS, .limit = 43, .type = SEG_TSS16});
    memset(new_tss, 0xff, sizeof *new_tss);
    memcpy(new_tss, words, sizeof words);
    assert_int_equal(GO(.cause = TASK_BY_GATE, .has_error_code = true), OUTCOME_DONE);
    assert_int_equal(cpu.rip, 0x200);
    assert_int_equal((uint16_t)cpu.registers[RSP], STACK_TOP - 2);
    assert_int_equal(cpu.segments[FS].selector, 0);
    assert_int_equal(GO(.selector = OLD, .cause = TASK_BY_IRET), OUTCOME_DONE);
    assert_int_equal(fake_get(NEW_TSS + 14, 2), RETURN_TO);
    assert_int_equal(fake_get(NEW_TSS + 42, 4), 0xffff0000);
}

TEST(a_virtual_8086_task_needs_no_descriptors)
{
    start();
    new_tss->eflags = UINT32_MAX;
    new_tss->cs = 0x1234;
    assert_int_equal(GO(.cause = TASK_BY_JMP), OUTCOME_DONE);
    assert_int_equal(cpu.segments[CS].base, 0x12340);
    assert_int_equal(cpu.cpl, 3);
}

TEST(the_new_ldt_serves_the_new_selectors)
{
    start();
    describe(SPARE, (struct segment){.base = LDT, .limit = 7, .type = SEG_LDT});
    fake_put(LDT, 8, segment_encode((struct segment){.base = 0xa0000, .type = SEG_DATA_RO}));
    new_tss->ldt = SPARE;
    new_tss->fs = 4;
    assert_int_equal(GO(.cause = TASK_BY_JMP), OUTCOME_DONE);
    assert_int_equal(cpu.segments[FS].base, 0xa0000);
    assert_raises((old_tss->fs = 4, GO(.selector = OLD, .cause = TASK_BY_JMP)), EXC_TS, 4);
}

TEST(a_bad_segment_faults_in_the_new_task)
{
    static const struct {
        uint16_t field;
        uint16_t selector;
        struct segment spare;
        uint8_t vector;
    } cases[] = {
        {offsetof(struct tss, ldt), DATA, {0}, EXC_TS},
        {offsetof(struct tss, ldt), SPARE | 4, {.type = SEG_LDT}, EXC_TS},
        {offsetof(struct tss, ldt), SPARE, {.type = SEG_LDT, .not_present = true}, EXC_TS},
        {offsetof(struct tss, cs), 0, {0}, EXC_TS},
        {offsetof(struct tss, cs), DATA, {0}, EXC_TS},
        {offsetof(struct tss, cs), SPARE, {.type = SEG_CODE_X_CONFORMING, .dpl = 1}, EXC_TS},
        {offsetof(struct tss, cs), SPARE, {.type = SEG_CODE_X, .not_present = true}, EXC_NP},
        {offsetof(struct tss, ss), 0, {0}, EXC_TS},
        {offsetof(struct tss, ss), DATA | 1, {0}, EXC_TS},
        {offsetof(struct tss, ss), SPARE, {.type = SEG_DATA_RO}, EXC_TS},
        {offsetof(struct tss, ss), SPARE, {.type = SEG_DATA_RW, .dpl = 3}, EXC_TS},
        {offsetof(struct tss, ss), SPARE, {.type = SEG_DATA_RW, .not_present = true}, EXC_SS},
        {offsetof(struct tss, ds), GDT_END, {0}, EXC_TS},
        {offsetof(struct tss, es), DATA | 3, {0}, EXC_TS},
        {offsetof(struct tss, fs), SPARE, {.type = SEG_CODE_X}, EXC_TS},
        {offsetof(struct tss, gs), SPARE, {.type = SEG_DATA_RO, .not_present = true}, EXC_NP},
    };

    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        start();
        describe(SPARE, cases[n].spare);
        fake_put(NEW_TSS + cases[n].field, 2, cases[n].selector);
        assert_raises(GO(.cause = TASK_BY_GATE, .is_external = n % 2), cases[n].vector,
                      (cases[n].selector & ~3U) | n % 2);
        assert_int_equal(cpu.segments[TR].selector, NEW);
        assert_int_equal(cpu.segments[CS].selector, new_tss->cs);
        assert_int_equal(cpu.rip, 0x100);
    }
}

TEST(the_first_instruction_may_be_out_of_reach_or_trapped)
{
    start();
    new_tss->eip = 0x10000;
    assert_raises(GO(.cause = TASK_BY_JMP), EXC_GP, 0);
    start();
    new_tss->debug_trap = 1;
    assert_raises(GO(.cause = TASK_BY_JMP), EXC_DB, 0);
    assert_int_equal(cpu.dr6, 0x8000);
}

static void page_all_but(uint32_t missing)
{
    enum {
        OLD_DIRECTORY = 0x6000,
        TABLE = 0x7000,
        USED = PAGE_PRESENT | PAGE_WRITABLE | PAGE_ACCESSED | PAGE_DIRTY
    };

    start();
    cpu.cr0 |= CR0_PG;
    cpu.cr3 = OLD_DIRECTORY;
    fake_put(OLD_DIRECTORY, 4, TABLE | USED);
    fake_put(DIRECTORY, 4, TABLE | USED);
    for (uint32_t page = 0; page < STACK_TOP; page += PAGE_SIZE)
        fake_put(TABLE + page / PAGE_SIZE * 4, 4, page == missing ? 0 : page | USED);
}

TEST(a_missing_page_leaves_the_old_task_untouched)
{
    page_all_but(NEW_TSS);
    assert_raises(GO(.cause = TASK_BY_JMP, .is_external = true), EXC_PF, 0);
    assert_null(strchr(logged_accesses(&bus_log), 'w'));
    page_all_but(OLD_TSS);
    assert_raises(GO(.cause = TASK_BY_CALL), EXC_PF, 2);
    assert_null(strchr(logged_accesses(&bus_log), 'w'));
    assert_int_equal(cpu.segments[TR].selector, OLD);
    page_all_but(0);
    cpu.cpl = 3; /* the tables are the supervisor's, and are reached all the same */
    assert_int_equal(GO(.cause = TASK_BY_CALL), OUTCOME_DONE);
    assert_int_equal(cpu.cr3, DIRECTORY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_nests_and_iret_comes_back),
        cmocka_unit_test(a_jump_does_not_nest),
        cmocka_unit_test(a_fault_brings_its_error_code),
        cmocka_unit_test(a_16_bit_task_has_words),
        cmocka_unit_test(a_virtual_8086_task_needs_no_descriptors),
        cmocka_unit_test(the_new_ldt_serves_the_new_selectors),
        cmocka_unit_test(a_bad_segment_faults_in_the_new_task),
        cmocka_unit_test(the_first_instruction_may_be_out_of_reach_or_trapped),
        cmocka_unit_test(a_missing_page_leaves_the_old_task_untouched),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
