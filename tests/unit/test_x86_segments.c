/* Limits and rights, which Unicorn does not check; and the fetching of instructions. */
#include "x86_test.h"

/* AX and [BX] or [BP], in 16-bit code. */
#define LOAD       "\x8b\x07"
#define STORE      "\x89\x07"
#define ADD_TO     "\x01\x07"
#define LOAD_STACK "\x8b\x46\x00"
#define LOAD_EBX   "\x67\x8b\x03"

TEST(a_word_must_end_within_the_limit)
{
    for (enum fake_mode mode = REAL; mode <= PROTECTED_16; mode++) {
        start_in(mode);
        cpu.registers[RBX] = 0xfffe;
        assert_runs(LOAD, "r2:fffe");
        cpu.registers[RBX] = cpu.registers[RBP] = 0xffff;
        assert_raises(RUN(LOAD), EXC_GP, 0);
        assert_raises(RUN(LOAD_STACK), EXC_SS, 0);
        assert_accesses("");
    }
}

TEST(unreal_mode_reaches_further)
{
    start_in(REAL);
    cpu.registers[RBX] = 0xa0000;
    assert_raises(RUN(LOAD_EBX), EXC_GP, 0);
    cpu.segments[DS].limit = UINT32_MAX;
    assert_runs(LOAD_EBX, "r2:a0000");
    cpu.segments[DS].base = 0xffff0000;
    assert_runs(LOAD_EBX, "r2:90000");
}

TEST(an_expand_down_segment_starts_above_its_limit)
{
    start_in(PROTECTED_16);
    cpu.segments[DS].rights = rights_of((struct segment){.type = SEG_DATA_RW_DOWN});
    cpu.segments[DS].limit = cpu.registers[RBX] = 0xfff;
    assert_raises(RUN(LOAD), EXC_GP, 0);
    cpu.registers[RBX] = 0x1000;
    assert_runs(LOAD, "r2:1000");
    cpu.registers[RBX] = 0xffff;
    assert_raises(RUN(LOAD), EXC_GP, 0);
    cpu.segments[DS].rights |= DESCRIPTOR_BIG;
    assert_runs(LOAD, "r1:ffff r1:10000");
}

TEST(types_count_in_protected_mode_only)
{
    static const struct {
        struct segment segment;
        bool reads, writes;
    } kinds[] = {
        {{.type = SEG_DATA_RW}, true, true},
        {{.type = SEG_DATA_RO}, true, false},
        {{.type = SEG_CODE_XR}, true, false},
        {{.type = SEG_CODE_XR_CONFORMING}, true, false},
        {{.type = SEG_CODE_X}, false, false},
        {{.type = SEG_DATA_RW, .not_present = true}, false, false},
    };

    for (size_t n = 0; n < COUNT_OF(kinds); n++) {
        start_in(PROTECTED_16);
        cpu.segments[DS].rights = rights_of(kinds[n].segment);
        assert_int_equal(RUN(LOAD), kinds[n].reads ? OUTCOME_DONE : OUTCOME_EXCEPTION);
        assert_int_equal(RUN(ADD_TO), kinds[n].writes ? OUTCOME_DONE : OUTCOME_EXCEPTION);
        assert_accesses(kinds[n].writes ? "r2:0 w2:0" : "");
        cpu.cr0 = 0;
        assert_runs(STORE, "w2:0");
    }
}

TEST(only_64_bit_mode_ignores_segments)
{
    start_in(COMPATIBILITY);
    cpu.segments[DS].base = 0x100;
    assert_runs("\x8b\x03", "r4:100");
    start_in(LONG_64);
    cpu.segments[DS] = (struct cached_segment){.base = 0x100};
    cpu.segments[FS].base = 0x200;
    assert_runs("\x8b\x03", "r4:0");
    assert_runs("\x64\x3e\x8b\x03", "r4:200");
    assert_runs("\x48\x66\x8b\x03", "r2:0"); /* REX comes too early */
    cpu.registers[RBX] = cpu.registers[RBP] = 0x7ffffffffffe;
    assert_raises(RUN("\x8b\x03"), EXC_GP, 0);
    assert_raises(RUN("\x8b\x45\x00"), EXC_SS, 0);
}

TEST(ring_3_can_have_its_alignment_checked)
{
    start_in(VIRTUAL_8086);
    cpu.rflags |= FLAG_AC;
    cpu.registers[RBX] = 1;
    assert_runs(LOAD, "r2:1");
    cpu.cr0 |= CR0_AM;
    assert_raises(RUN(LOAD), EXC_AC, 0);
}

TEST(a_fault_changes_no_register)
{
    start_in(REAL);
    memset(bus_memory, 0xff, 0x10000);
    cpu.registers[RBX] = 0xffff;
    cpu.registers[RSP] = 0xfffb;

    struct processor before = cpu;
    assert_raises(RUN("\x8f\x07"), EXC_GP, 0); /* POP [BX] */
    assert_raises(RUN("\x61"), EXC_SS, 0);     /* POPA */
    assert_raises(RUN("\x03\x07"), EXC_GP, 0); /* ADD AX, [BX] */
    assert_memory_equal(&cpu, &before, offsetof(struct processor, segments));
}

TEST(the_stack_segment_picks_the_pointer)
{
    start_in(PROTECTED_32);
    cpu.registers[RSP] = 0x10000;
    cpu.segments[SS].rights &= ~DESCRIPTOR_BIG;
    assert_runs("\x50", "w4:fffc");
    assert_int_equal(cpu.registers[RSP], 0x1fffc);
}

TEST(fetching_stops_at_the_limit_and_at_15_bytes)
{
    uint8_t bytes[LONGEST_INSTRUCTION];

    start_in(REAL);
    cpu.segments[CS].limit = 2;
    assert_runs(LOAD_STACK, "r2:0");
    assert_raises(RUN("\x26" LOAD_STACK), EXC_GP, 0);
    assert_int_equal(fetch_bytes(&cpu, &fake_bus, bytes), 3);
    assert_memory_equal(bytes, "\x26\x8b\x46", 3);

    start_in(REAL);
    assert_runs("............." LOAD, ""); /* 2Eh is the prefix CS: */
    assert_raises(RUN(".............." LOAD), EXC_GP, 0);
    assert_int_equal(fetch_bytes(&cpu, &fake_bus, bytes), LONGEST_INSTRUCTION);
}

TEST(other_instructions_are_measured_but_not_carried_out)
{
    start_in(LONG_64);
    assert_int_equal(RUN("\x66\xf3\x48\x0f\xa2"), OUTCOME_UNSUPPORTED);
    assert_int_equal(cpu.rip, FAKE_CODE);
    assert_int_equal(prefix_length(&cpu, &fake_bus), 3);
    cpu = fake_processor(PROTECTED_32);
    assert_int_equal(prefix_length(&cpu, &fake_bus), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_word_must_end_within_the_limit),
        cmocka_unit_test(unreal_mode_reaches_further),
        cmocka_unit_test(an_expand_down_segment_starts_above_its_limit),
        cmocka_unit_test(types_count_in_protected_mode_only),
        cmocka_unit_test(only_64_bit_mode_ignores_segments),
        cmocka_unit_test(ring_3_can_have_its_alignment_checked),
        cmocka_unit_test(a_fault_changes_no_register),
        cmocka_unit_test(the_stack_segment_picks_the_pointer),
        cmocka_unit_test(fetching_stops_at_the_limit_and_at_15_bytes),
        cmocka_unit_test(other_instructions_are_measured_but_not_carried_out),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
