/* No emulator has the PCH's clock gate, so a model does. Elsewhere it reads as an empty bus. */
#include <hw/pci.h>

#include "expect.h"
#include "loader/machine/pit_gate.h"
#include "text/bytes.h"

#define KABY_LAKE    0x806ea
#define CANNON_LAKE  0x60663
#define JASPER_LAKE  0x906c0
#define RAPTOR_LAKE  0xb0671
#define METEOR_LAKE  0xa06a4
#define LUNAR_LAKE   0xb06d1
#define PANTHER_LAKE 0xc06c0
#define APOLLO_LAKE  0x506c9
#define GEMINI_LAKE  0x706a8
#define HASWELL      0x306c3

#define D31_F1     0xf9
#define D13_F0     0x68
#define P2SB_ID    0x9d208086
#define P2SB_CLASS 0x05800021
#define GATED      0x1f
#define OPEN       0x1b

static struct model {
    uint64_t address;
    uint32_t gates;
    bool is_dead, is_32_bit;
    /* Its P2SB, which is locked out of sight if it has no place. */
    unsigned place;
    bool is_hidden;
    uint32_t header[PCI_HEADER_SIZE / 4];
    unsigned reads, writes, config_writes;
} model;

static uint32_t read_config(unsigned place, unsigned offset)
{
    return place == model.place && !model.is_hidden ? model.header[offset / 4] : UINT32_MAX;
}

static void write_config(unsigned place, unsigned offset, uint8_t value)
{
    assert_int_equal(offset, 0xe1);
    assert_in_range(value, 0, 1);
    model.config_writes++;
    if (place == model.place)
        model.is_hidden = value;
}

static bool can_reach(uint64_t address)
{
    return !model.is_32_bit || address <= UINT32_MAX;
}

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

static bool ungates(uint32_t signature, struct model machine)
{
    model = machine;
    return pit_ungate(signature,
                      &(struct chipset_access){
                          {read_config, write_config}, can_reach, read_model, write_model, counts});
}

static struct model locked(uint64_t address, uint32_t gates)
{
    return (struct model){.address = address, .gates = gates};
}

static struct model with_p2sb(unsigned place, uint64_t base, uint32_t offset)
{
    return (struct model){
        .address = base + offset,
        .gates = GATED,
        .place = place,
        .header = {P2SB_ID, PCI_COMMAND_MEMORY, P2SB_CLASS, 0, base | PCI_BAR_64_BIT, base >> 32},
    };
}

TEST(the_one_gate_opens_where_each_chipset_usually_has_it)
{
    static const uint64_t usual[][2] = {
        {KABY_LAKE, 0xfdc43300},      {CANNON_LAKE, 0xfdc43300}, {JASPER_LAKE, 0xfdc43300},
        {RAPTOR_LAKE, 0xe0c43300},    {METEOR_LAKE, 0xe0ca3300}, {LUNAR_LAKE, 0xe0ca3300},
        {PANTHER_LAKE, 0x4000693300}, {APOLLO_LAKE, 0xd0d03300}, {GEMINI_LAKE, 0xd0d03300},
    };

    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        assert_true(ungates(usual[i][0], locked(usual[i][1], GATED)));
        assert_int_equal(model.gates, OPEN);
    }
}

TEST(a_visible_p2sb_is_only_read)
{
    assert_true(ungates(PANTHER_LAKE, with_p2sb(D31_F1, 0x3ffe0000000, 0x693300)));
    assert_int_equal(model.config_writes, 0);
}

TEST(a_hidden_p2sb_is_asked_and_hidden_again)
{
    struct model machine = with_p2sb(D13_F0, 0xf8000000, 0xd03300);

    machine.is_hidden = true;
    assert_true(ungates(APOLLO_LAKE, machine));
    assert_true(model.is_hidden);
}

TEST(only_a_p2sb_that_decodes_an_address_is_believed)
{
    /* Another vendor's, an IDE controller, no decoding, and no address. */
    static const uint32_t changes[][2] = {{PCI_REGISTER_ID, 0x9d201022},
                                          {PCI_REGISTER_CLASS, 0x01018000},
                                          {PCI_REGISTER_COMMAND, 0},
                                          {PCI_REGISTER_BAR(0), PCI_BAR_64_BIT}};

    for (size_t i = 0; i < 2 * COUNT_OF(changes); i++) {
        struct model machine = with_p2sb(D31_F1, 0xf8000000, 0);

        machine.address = 0xfdc43300;
        machine.is_hidden = i % 2;
        machine.header[changes[i / 2][0] / 4] = changes[i / 2][1];
        assert_true(ungates(KABY_LAKE, machine));
        assert_int_equal(model.is_hidden, machine.is_hidden);
    }
}

TEST(a_gate_out_of_reach_is_not_read)
{
    struct model machine = locked(0x4000693300, GATED);

    machine.is_32_bit = true;
    assert_false(ungates(PANTHER_LAKE, machine));
    assert_int_equal(model.reads, 0);
}

TEST(a_wrong_guess_changes_nothing)
{
    struct model machine = locked(0xfdc43300, GATED);

    assert_false(ungates(HASWELL, machine));
    assert_int_equal(model.reads + model.config_writes, 0);
    assert_false(ungates(KABY_LAKE | 0xf00, machine));
    assert_false(ungates(KABY_LAKE, locked(0xe0c43300, GATED)));
    assert_false(ungates(KABY_LAKE, locked(0xfdc43300, 0x12348086)));
    assert_int_equal(model.writes, 0);
    machine.is_dead = true;
    assert_false(ungates(KABY_LAKE, machine));
    assert_int_equal(model.gates, GATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_one_gate_opens_where_each_chipset_usually_has_it),
        cmocka_unit_test(a_visible_p2sb_is_only_read),
        cmocka_unit_test(a_hidden_p2sb_is_asked_and_hidden_again),
        cmocka_unit_test(only_a_p2sb_that_decodes_an_address_is_believed),
        cmocka_unit_test(a_gate_out_of_reach_is_not_read),
        cmocka_unit_test(a_wrong_guess_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
