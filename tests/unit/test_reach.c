/* Which memory the resident part touches for a payload. */
#include "expect.h"
#include "resident/reach.h"

TEST(an_upcall_may_name_only_the_payloads_memory)
{
    const uint32_t bounce = 32 * MIB;

    assert_true(is_payloads_buffer(0x10ffef, 0x10000, 0));
    assert_true(is_payloads_buffer(bounce, BOUNCE_SIZE, bounce));
    assert_false(is_payloads_buffer(bounce, BOUNCE_SIZE + 1, bounce));
    assert_false(is_payloads_buffer(bounce - 512, 512, bounce));
    assert_false(is_payloads_buffer(0x7c00, 0xffff * 512, bounce));
    assert_false(is_payloads_buffer(UINT32_MAX, 512, bounce));
    assert_true(lies_within(99, 1, 100));
    assert_false(lies_within(99, 2, 100) || lies_within(UINT64_MAX, 2, 100));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_upcall_may_name_only_the_payloads_memory),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
