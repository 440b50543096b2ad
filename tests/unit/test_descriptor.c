/* Descriptors and gates, against the bit positions in the Intel SDM, volume 3. */
#include <x86/descriptor.h>
#include <x86/exception.h>
#include <x86/tss.h>

#include "expect.h"

#define BIT(n)  (1ULL << (n))
#define PRESENT BIT(47)

TEST(base_and_limit_are_scattered)
{
    for (unsigned bit = 0; bit < 32; bit++)
        assert_int_equal(segment_encode((struct segment){.base = 1U << bit}),
                         PRESENT | BIT(bit < 24 ? 16 + bit : 32 + bit));
    for (unsigned bit = 0; bit < 20; bit++)
        assert_int_equal(segment_encode((struct segment){.limit = 1U << bit}),
                         PRESENT | BIT(bit < 16 ? bit : 32 + bit));
}

TEST(oversized_fields_do_not_spill)
{
    assert_int_equal(segment_encode((struct segment){.limit = 0xfff00000, .dpl = 4}), PRESENT);
    assert_int_equal(gate_encode((struct gate){.parameters = 32, .dpl = 4}), PRESENT);
}

TEST(each_flag_has_its_bit)
{
    assert_int_equal(segment_encode((struct segment){.not_present = true}), 0);
    assert_int_equal(segment_encode((struct segment){.accessed = true}), PRESENT | BIT(40));
    assert_int_equal(segment_encode((struct segment){.dpl = 1}), PRESENT | BIT(45));
    assert_int_equal(segment_encode((struct segment){.dpl = 2}), PRESENT | BIT(46));
    assert_int_equal(segment_encode((struct segment){.long_mode = true}), PRESENT | BIT(53));
    assert_int_equal(segment_encode((struct segment){.big = true}), PRESENT | BIT(54));
    assert_int_equal(segment_encode((struct segment){.page_granular = true}), PRESENT | BIT(55));
}

/* Table 3-1: bit 41 is W or R, bit 42 is E or C, bit 43 means code, and bit 44 is S. */
TEST(types_follow_the_table)
{
    static const enum segment_type in_order[] = {
        SEG_DATA_RO, SEG_DATA_RW, SEG_DATA_RO_DOWN,      SEG_DATA_RW_DOWN,
        SEG_CODE_X,  SEG_CODE_XR, SEG_CODE_X_CONFORMING, SEG_CODE_XR_CONFORMING};

    for (uint64_t i = 0; i < 8; i++)
        assert_int_equal(segment_encode((struct segment){.type = in_order[i]}),
                         PRESENT | BIT(44) | i << 41);
    assert_int_equal(segment_encode((struct segment){.type = SEG_LDT}), 0x0000820000000000);
    assert_int_equal(segment_encode((struct segment){.type = SEG_TSS32}), 0x0000890000000000);
}

TEST(gates_match_the_figures)
{
    static const struct {
        struct gate gate;
        uint64_t bits;
    } cases[] = {
        {{0x0008, 0x12345678, .type = GATE_INTERRUPT32}, 0x12348e0000085678},
        {{0x0008, 0x12345678, .type = GATE_TRAP32, .dpl = 3}, 0x1234ef0000085678},
        {{0xfff8, 0x5678, .type = GATE_INTERRUPT16}, 0x00008600fff85678},
        {{0x0008, 0x5678, .type = GATE_TRAP16, .not_present = true}, 0x0000070000085678},
        {{0x0048, .type = GATE_TASK}, 0x0000850000480000},
        {{0x0008, 0xfedcba98, .type = GATE_CALL32, .dpl = 3, .parameters = 31}, 0xfedcec1f0008ba98},
        {{0x0008, 0xba98, .type = GATE_CALL16, .parameters = 1}, 0x000084010008ba98},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(gate_encode(cases[i].gate), cases[i].bits);
        assert_int_equal(gate_encode(gate_decode(cases[i].bits)), cases[i].bits);
    }
}

TEST(decoding_loses_only_the_available_bit)
{
    for (unsigned bit = 0; bit < 64; bit++) {
        assert_int_equal(segment_encode(segment_decode(BIT(bit))), BIT(bit) & ~BIT(52));
        assert_int_equal(segment_encode(segment_decode(~BIT(bit))), ~BIT(bit) & ~BIT(52));
    }
}

TEST(bit_40_is_part_of_a_system_type)
{
    struct segment data = segment_decode(0x00cf93000000ffff);
    struct segment task = segment_decode(0x00008b0000000067);

    assert_true(data.type == SEG_DATA_RW && data.accessed);
    assert_true(task.type == SEG_TSS32_BUSY && !task.accessed);
}

TEST(tss_fields_are_in_place)
{
    assert_int_equal(offsetof(struct tss, inner_stack[2].ss), 24);
    assert_int_equal(offsetof(struct tss, eip), 32);
    assert_int_equal(offsetof(struct tss, esp), 56);
    assert_int_equal(offsetof(struct tss, cs), 76);
    assert_int_equal(offsetof(struct tss, ldt), 96);
    assert_int_equal(offsetof(struct tss, io_bitmap), 102);
}

TEST(error_codes_come_with_these_vectors)
{
    const uint64_t vectors = BIT(8) | BIT(10) | BIT(11) | BIT(12) | BIT(13) | BIT(14) | BIT(17) |
                             BIT(21) | BIT(29) | BIT(30);

    for (unsigned vector = 0; vector < 64; vector++)
        assert_int_equal(exception_has_error_code(vector), vectors >> vector & 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(base_and_limit_are_scattered),
        cmocka_unit_test(oversized_fields_do_not_spill),
        cmocka_unit_test(each_flag_has_its_bit),
        cmocka_unit_test(types_follow_the_table),
        cmocka_unit_test(gates_match_the_figures),
        cmocka_unit_test(decoding_loses_only_the_available_bit),
        cmocka_unit_test(bit_40_is_part_of_a_system_type),
        cmocka_unit_test(tss_fields_are_in_place),
        cmocka_unit_test(error_codes_come_with_these_vectors),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
