/* Opening the ROM area on models of a host bridge, and of a processor's registers. */
#include "expect.h"
#include "handoff/fixed_ranges.h"
#include "loader/rom/chips/pam.h"

static uint8_t config[256], writable[256];
static unsigned writes;

static uint8_t read_config(uint8_t offset)
{
    return config[offset];
}

static void write_config(uint8_t offset, uint8_t value)
{
    config[offset] = (config[offset] & ~writable[offset]) | (value & writable[offset]);
    writes++;
}

static const struct host_bridge bridge = {read_config, write_config};

static void make_bridge(uint32_t id)
{
    memset(config, 0, sizeof(config));
    memset(writable, 0xff, sizeof(writable));
    memcpy(config, &id, sizeof(id));
    config[0x0b] = 0x06;
    writes = 0;
}

TEST(each_family_has_its_seven_registers_set_and_restored)
{
    static const uint32_t families[][2] = {
        {0x12378086, 0x59}, {0x29c08086, 0x90}, {0x59148086, 0x80}};
    uint8_t before[256], wanted[256];
    struct pam pam;

    for (unsigned i = 0; i < 3; i++) {
        make_bridge(families[i][0]);
        config[families[i][1] + 1] = 0x11;
        memcpy(before, config, sizeof(config));
        memcpy(wanted, config, sizeof(config));
        memset(wanted + families[i][1], 0x33, 7);
        wanted[families[i][1]] = 0x30;
        assert_true(pam_open(&bridge, &pam));
        assert_memory_equal(config, wanted, sizeof(config));
        pam_restore(&bridge, &pam);
        assert_memory_equal(config, before, sizeof(config));
    }
}

TEST(the_newer_bridges_are_known)
{
    /* Skylake ULX; Cannon, Elkhart, Jasper, Meteor, Arrow, Lunar, Panther, Wildcat, Nova Lake. */
    static const uint32_t ids[] = {0x1924, 0x5a02, 0x5a04, 0x4510, 0x453a, 0x4e12, 0x4e28, 0x7d00,
                                   0x7d06, 0x7d35, 0x6400, 0x6410, 0xb000, 0xb01a, 0xfd00, 0xd70e};
    struct pam pam;

    for (size_t i = 0; i < sizeof(ids) / sizeof(*ids); i++) {
        make_bridge(ids[i] << 16 | 0x8086);
        assert_true(pam_open(&bridge, &pam));
        assert_int_equal(pam.first, 0x80);
    }
}

TEST(apollo_and_gemini_lake_have_no_such_map)
{
    struct pam pam;

    make_bridge(0x5af08086);
    assert_false(pam_open(&bridge, &pam));
    make_bridge(0x31f08086);
    assert_false(pam_open(&bridge, &pam));
}

TEST(an_unknown_bridge_is_not_written_to)
{
    /* Bay Trail, Denverton, a Xeon, AMD's with one of Intel's numbers, and no bridge at all. */
    static const uint32_t ids[] = {0x0f008086, 0x19808086, 0x20208086, 0x16001022, 0xffffffff};
    struct pam pam;

    for (unsigned i = 0; i < 5; i++) {
        make_bridge(ids[i]);
        assert_false(pam_open(&bridge, &pam));
        assert_int_equal(writes, 0);
    }
    make_bridge(0x19128086);
    config[0x0b] = 0x03;
    assert_false(pam_open(&bridge, &pam));
    assert_int_equal(writes, 0);
}

TEST(a_locked_map_serves_only_if_it_is_all_ram)
{
    struct pam pam;

    make_bridge(0x59148086);
    writable[0x80] = 0;
    config[0x80] = 0x11;
    assert_false(pam_open(&bridge, &pam));
    assert_memory_equal(config + 0x80, "\x11\0\0\0\0\0\0", 7);

    memset(writable, 0, sizeof(writable));
    memset(config + 0x80, 0x33, 7);
    config[0x80] = 0x31;
    assert_true(pam_open(&bridge, &pam));
}

TEST(protection_spares_the_video_rom_and_the_bios)
{
    struct pam pam;

    make_bridge(0x59148086);
    assert_true(pam_open(&bridge, &pam));
    pam_protect_upper_memory(&bridge, &pam);
    assert_memory_equal(config + 0x80, "\x30\x13\x11\x11\x11\x11\x11", 7);
}

#define EACH_BYTE 0x0101010101010101ULL
#define ROUTING   (0x18 * EACH_BYTE)

static struct model {
    uint64_t fixed[8], default_type, config, is_amd;
} cpu;

static uint64_t hidden_bits(void)
{
    return cpu.config >> 19 & 1 ? 0 : ROUTING;
}

static uint64_t read_model(uint32_t msr)
{
    if (msr == 0xc0010010 && cpu.is_amd)
        return cpu.config;
    if (msr == 0x2ff)
        return cpu.default_type;
    assert_in_range(msr, 0x268, 0x26f);
    return cpu.fixed[msr - 0x268] & ~hidden_bits();
}

static void write_model(uint32_t msr, uint64_t value)
{
    if (msr == 0xc0010010 && cpu.is_amd) {
        cpu.config = value;
        return;
    }
    assert_in_range(msr, 0x268, 0x26f);
    assert_false(value & hidden_bits());
    cpu.fixed[msr - 0x268] = value | (cpu.fixed[msr - 0x268] & hidden_bits());
}

/* Returns what every range became, or 0 if refused. Checks that the way back restores all. */
static uint64_t as_ram(struct model before, uint8_t range, bool with_routing)
{
    const struct msr_access msr = {read_model, write_model};
    struct fixed_ranges saved;
    uint64_t result = 0;

    memset(before.fixed, range, sizeof(before.fixed));
    cpu = before;
    if (fixed_ranges_read(&msr, with_routing, &saved)) {
        struct fixed_ranges ram = fixed_ranges_as_ram(&saved);

        fixed_ranges_write(&msr, &ram);
        assert_int_equal(cpu.config, before.config);
        result = cpu.fixed[0];
        for (unsigned i = 0; i < 8; i++)
            assert_int_equal(cpu.fixed[i], result);
        fixed_ranges_write(&msr, &saved);
    }
    assert_memory_equal(&cpu, &before, sizeof(cpu));
    return result;
}

TEST(amds_ranges_become_dram_unless_the_firmware_has_them_off)
{
    assert_int_equal(as_ram((struct model){{0}, 0xc00, 1 << 18, true}, 0x15, true),
                     0x1e * EACH_BYTE);
    assert_int_equal(as_ram((struct model){{0}, 0xc00, 0, true}, 0, true), 0);
    assert_int_equal(as_ram((struct model){{0}, 0x800, 1 << 18, true}, 0, true), 0);
}

TEST(caching_alone_keeps_the_routing_and_needs_none_of_amds_registers)
{
    assert_int_equal(as_ram((struct model){{0}, 0xc00, 0, false}, 0x05, false), 0x06 * EACH_BYTE);
    assert_int_equal(as_ram((struct model){{0}, 0xc00, 3 << 18, true}, 0x18, false),
                     0x1e * EACH_BYTE);
}

TEST(upper_memory_alone_is_taken_off_dram)
{
    struct fixed_ranges before = {.with_routing = true};
    struct fixed_ranges rest = fixed_ranges_without_upper_memory(&before);

    for (unsigned page = 0; page < 64; page++)
        assert_int_equal(((uint8_t *)rest.values)[page], page < 4 || page >= 48 ? 0x1e : 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_family_has_its_seven_registers_set_and_restored),
        cmocka_unit_test(the_newer_bridges_are_known),
        cmocka_unit_test(apollo_and_gemini_lake_have_no_such_map),
        cmocka_unit_test(an_unknown_bridge_is_not_written_to),
        cmocka_unit_test(a_locked_map_serves_only_if_it_is_all_ram),
        cmocka_unit_test(protection_spares_the_video_rom_and_the_bios),
        cmocka_unit_test(upper_memory_alone_is_taken_off_dram),
        cmocka_unit_test(amds_ranges_become_dram_unless_the_firmware_has_them_off),
        cmocka_unit_test(caching_alone_keeps_the_routing_and_needs_none_of_amds_registers),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
