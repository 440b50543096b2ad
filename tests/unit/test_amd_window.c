/* Opening A0000h on a model of an AMD processor's registers. */
#include "expect.h"
#include "handoff/display/amd_window.h"

#define DRAM_BITS      0x1818181818181818ULL
#define DRAM_BITS_ON   (1ULL << 18)
#define DRAM_BITS_OPEN (1ULL << 19)

static struct model {
    uint64_t fixed, default_type, config, smm_mask;
} model;

static uint64_t *find(uint32_t msr)
{
    switch (msr) {
    case 0x259:
        return &model.fixed;
    case 0x2ff:
        return &model.default_type;
    case 0xc0010010:
        return &model.config;
    default:
        assert_int_equal(msr, 0xc0010113);
        return &model.smm_mask;
    }
}

static uint64_t read_model(uint32_t msr)
{
    return *find(msr);
}

/* The processor raises #GP for the two bits unless they have been opened. */
static void write_model(uint32_t msr, uint64_t value)
{
    assert_false(find(msr) == &model.fixed && value & DRAM_BITS &&
                 !(model.config & DRAM_BITS_OPEN));
    *find(msr) = value;
}

static bool opens(struct model before)
{
    model = before;

    bool opened = amd_route_window_to_dram(&(struct msr_access){read_model, write_model});
    before.fixed = opened ? DRAM_BITS : before.fixed;
    assert_memory_equal(&model, &before, sizeof(model));
    return opened;
}

TEST(the_window_becomes_ram_unless_the_firmware_ruled_that_out)
{
    assert_true(opens((struct model){0, 0xc00, DRAM_BITS_ON, 0x6002}));
    assert_false(opens((struct model){0, 0xc00, DRAM_BITS_ON, 0x6003}));
    assert_false(opens((struct model){0, 0x800, DRAM_BITS_ON, 0}));
    assert_false(opens((struct model){0, 0xc00, 0, 0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_window_becomes_ram_unless_the_firmware_ruled_that_out),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
