/* What the tests of every format start from. */
#pragma once

#include "expect.h"
#include "fake_machine.h"
#include "samples.h"

static struct sample sample;
static const struct launch *const launch = &machine.launch;

static inline int reset_machine(__attribute__((unused)) void **state)
{
    fake_reset();
    return 0;
}

#define FORMAT_TEST(name) cmocka_unit_test_setup_teardown(name, reset_machine, reset_machine)

static inline void assert_loads(const char *name)
{
    if (!fake_load(name, sample.bytes, sample.size))
        fail_msg("%s", machine.problem.text);
}

/* The message starts with the file's name. The machine is fresh afterwards. */
static inline void assert_refused(const char *name, const char *cause)
{
    assert_false(fake_load(name, sample.bytes, sample.size));
    assert_ptr_equal(strstr(machine.problem.text, name), machine.problem.text);
    assert_says(machine.problem.text, cause);
    fake_reset();
}

/* Little-endian, from the memory that the payload would see. */
static inline uint64_t peek(uint32_t address, size_t size)
{
    uint64_t value = 0;

    assert_non_null(fake_memory(address));
    memcpy(&value, fake_memory(address), size);
    return value;
}
