/* No emulator here can lock x2APIC mode, so a model does, and faults on an MSR that it lacks. */
#include "expect.h"
#include "loader/machine/x2apic.h"

static struct model {
    bool x2apic, has_capabilities, has_status, locked;
    uint32_t id;
} model;

static uint32_t model_cpuid(uint32_t leaf)
{
    return leaf == 1 ? 1 << 9 : (leaf == 7 && model.has_capabilities) << 29;
}

static uint64_t model_msr(uint32_t msr)
{
    if (msr == 0x1b)
        return 0xfee00900 | model.x2apic << 10;
    if (msr == 0x10a && model.has_capabilities)
        return model.has_status << 21;
    if (msr == 0xbd && model.has_status)
        return model.locked;
    if (msr == 0x802 && model.x2apic)
        return model.id;
    fail_msg("#GP on MSR %X", msr);
    return 0;
}

static enum x2apic_state state_of(struct model given)
{
    model = given;
    return x2apic_state(&(struct cpu_access){model_cpuid, model_msr});
}

TEST(x2apic_mode_is_left_only_where_that_cannot_fault)
{
    assert_int_equal(state_of((struct model){0}), X2APIC_OFF);
    assert_int_equal(state_of((struct model){.x2apic = true}), X2APIC_CAN_LEAVE);
    assert_int_equal(state_of((struct model){true, true, false, false, 0}), X2APIC_CAN_LEAVE);
    assert_int_equal(state_of((struct model){true, true, true, false, 254}), X2APIC_CAN_LEAVE);
    assert_int_equal(state_of((struct model){true, true, true, true, 0}), X2APIC_LOCKED);
    assert_int_equal(state_of((struct model){.x2apic = true, .id = 255}), X2APIC_ID_TOO_HIGH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(x2apic_mode_is_left_only_where_that_cannot_fault),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
