/* No emulator has the PCH's clock gate, so a model does. Elsewhere it reads as an empty bus. */
#include "expect.h"
#include "loader/machine/pit_gate.h"

#define KABY_LAKE   0x806ea
#define RAPTOR_LAKE 0xb0671
#define METEOR_LAKE 0xa06a4
#define HASWELL     0x306c3

static struct model {
    uint64_t address;
    uint32_t gates;
    bool is_dead;
    unsigned reads, writes;
} model;

static uint32_t read_model(uint64_t address)
{
    model.reads++;
    return address == model.address ? model.gates : UINT32_MAX;
}

static void write_model(uint64_t address, uint32_t value)
{
    assert_int_equal(address, model.address);
    model.writes++;
    model.gates = value;
}

static bool counts(void)
{
    return !model.is_dead && !(model.gates & 4);
}

static bool ungates(uint32_t signature, uint64_t address, uint32_t gates, bool is_dead)
{
    model = (struct model){address, gates, is_dead, 0, 0};
    return pit_ungate(signature, &(struct chipset_access){read_model, write_model, counts});
}

TEST(the_one_gate_opens_where_each_chipset_has_it)
{
    assert_true(ungates(KABY_LAKE, 0xfdc43300, 0x1f, false));
    assert_int_equal(model.gates, 0x1b);
    assert_true(ungates(RAPTOR_LAKE, 0xe0c43300, 0x1f, false));
    assert_true(ungates(METEOR_LAKE, 0xe0ca3300, 0x04, false));
}

TEST(a_wrong_guess_changes_nothing)
{
    assert_false(ungates(HASWELL, 0xfdc43300, 0x1f, false));
    assert_int_equal(model.reads, 0);
    assert_false(ungates(KABY_LAKE | 0xf00, 0xfdc43300, 0x1f, false));
    assert_false(ungates(KABY_LAKE, 0xe0c43300, 0x1f, false));
    assert_false(ungates(KABY_LAKE, 0xfdc43300, 0x12348086, false));
    assert_int_equal(model.writes, 0);
    assert_false(ungates(KABY_LAKE, 0xfdc43300, 0x1f, true));
    assert_int_equal(model.gates, 0x1f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_one_gate_opens_where_each_chipset_has_it),
        cmocka_unit_test(a_wrong_guess_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
