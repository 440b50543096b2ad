/* The order and the size of a string instruction's accesses, on which the VGA's latches depend. */
#include "x86_test.h"

#define REP_MOVSB "\xf3\xa4"
#define REP_MOVSW "\xf3\xa5"
#define REP_STOSB "\xf3\xaa"
#define REP_STOSW "\xf3\xab"
#define REP_INSW  "\xf3\x6d"
#define REP_OUTSW "\xf3\x6f"

static void aim(uint32_t source, uint32_t destination, uint32_t count)
{
    start_in(REAL);
    cpu.segments[DS].base = source & ~0xffff;
    cpu.registers[RSI] = source & 0xffff;
    cpu.segments[ES].base = destination & ~0xffff;
    cpu.registers[RDI] = destination & 0xffff;
    cpu.registers[RCX] = count;
    cpu.registers[RDX] = 0x1f0;
}

TEST(a_copy_within_the_vga_alternates)
{
    aim(0xa0000, 0xb8000, 2);
    assert_runs(REP_MOVSW, "r2:a0000 w2:b8000 r2:a0002 w2:b8002");
}

TEST(a_copy_to_or_from_the_vga_goes_by_pages)
{
    aim(0x1000, 0xa0f00, 0x200);
    assert_runs(REP_MOVSB, "r100:1000 w100:a0f00 r100:1100 w100:a1000");
    aim(0xa0000, 0x1ffb, 5);
    assert_runs(REP_MOVSW, "r4:a0000 w4:1ffb r2:a0004 w1:1fff w1:2000 r4:a0006 w4:2001");
}

TEST(an_overlapping_copy_repeats_its_first_byte)
{
    aim(0x1000, 0x1001, 3);
    bus_memory[0x1000] = 0x55;
    assert_runs(REP_MOVSB, "r1:1000 w1:1001 r1:1001 w1:1002 r1:1002 w1:1003");
    assert_int_equal(fake_get(0x1000, 8), 0x55555555);
}

TEST(going_down_keeps_its_order_and_wraps)
{
    aim(0, 0xa0002, 3);
    cpu.rflags |= FLAG_DF;
    assert_runs(REP_STOSW, "w2:a0002 w2:a0000 w2:afffe");
    assert_int_equal(cpu.registers[RDI], 0xfffc);
}

TEST(an_offset_wraps_in_the_middle_of_a_page)
{
    aim(0, 0xfffe, 4);
    cpu.segments[ES].base = 0x10;
    assert_runs(REP_STOSB, "w2:1000e w2:10");
}

TEST(a_long_repetition_takes_several_exits)
{
    aim(0, 0xa0000, 0x900);
    assert_runs(REP_STOSW, "w1000:a0000");
    assert_int_equal(cpu.rip, 0);
    assert_int_equal(cpu.registers[RCX], 0x100);
    cpu.rflags |= FLAG_RF;
    assert_runs(REP_STOSW, "w200:a1000");
    assert_int_equal(cpu.rip, 2);
    assert_false(cpu.rflags & FLAG_RF);
    assert_runs(REP_STOSW, "");
}

TEST(single_stepping_does_one_element)
{
    aim(0, 0xa0000, 2);
    cpu.rflags |= FLAG_TF;
    assert_runs(REP_STOSW, "w2:a0000");
    assert_int_equal(cpu.rip, 0);
    assert_runs(REP_STOSW, "w2:a0002");
    assert_int_equal(cpu.rip, 2);
}

TEST(a_port_s_words_go_to_memory_together)
{
    aim(0x1000, 0x2000, 2);
    assert_runs(REP_INSW, "i2:1f0 i2:1f0 w4:2000");
    cpu.registers[RCX] = 2;
    assert_runs(REP_OUTSW, "r4:1000 o2:1f0 o2:1f0");
}

TEST(a_fault_keeps_the_progress_and_loses_no_input)
{
    aim(0, 0xfffb, 9);
    assert_raises(RUN(REP_INSW), EXC_GP, 0);
    assert_accesses("i2:1f0 i2:1f0 w4:fffb");
    assert_int_equal(cpu.registers[RCX], 7);
    assert_int_equal(cpu.registers[RDI], 0xffff);
    assert_int_equal(cpu.rip, 0);

    aim(0, 0x1000, 0x100);
    cpu.segments[ES].limit = 0x1076;
    cpu.registers[RAX] = 1;
    assert_raises(RUN(REP_STOSB), EXC_GP, 0);
    assert_int_equal(cpu.registers[RCX], 0x89);
    assert_int_equal(fake_get(0x1075, 4), 0x0101);
}

TEST(a_refusal_stops_the_repetition)
{
    aim(0, 0xfffe, 4);
    cpu.segments[ES].base = BUS_MEMORY_SIZE - 2;
    cpu.registers[RDI] = 0;
    assert_int_equal(RUN(REP_STOSB), OUTCOME_FORBIDDEN);
    assert_int_equal(cpu.registers[RCX], 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_copy_within_the_vga_alternates),
        cmocka_unit_test(a_copy_to_or_from_the_vga_goes_by_pages),
        cmocka_unit_test(an_overlapping_copy_repeats_its_first_byte),
        cmocka_unit_test(going_down_keeps_its_order_and_wraps),
        cmocka_unit_test(an_offset_wraps_in_the_middle_of_a_page),
        cmocka_unit_test(a_long_repetition_takes_several_exits),
        cmocka_unit_test(single_stepping_does_one_element),
        cmocka_unit_test(a_port_s_words_go_to_memory_together),
        cmocka_unit_test(a_fault_keeps_the_progress_and_loses_no_input),
        cmocka_unit_test(a_refusal_stops_the_repetition),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
