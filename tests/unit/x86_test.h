/* What the written-out cases for the assist's processor share. */
#pragma once

#include "expect.h"
#include "fake_processor.h"

static struct processor cpu;
static struct exception raised;

static inline void start_in(enum fake_mode mode)
{
    cpu = fake_processor(mode);
    memset(bus_memory, 0, sizeof bus_memory);
}

static inline enum outcome run_bytes(const char *code, size_t length)
{
    cpu.rip = FAKE_CODE - cpu.segments[CS].base;
    memcpy(bus_memory + FAKE_CODE, code, length);
    bus_log.count = 0;
    return emulate_instruction(&cpu, &fake_bus, &raised);
}

#define RUN(code) run_bytes(code, sizeof(code) - 1)

#define assert_accesses(text) assert_string_equal(logged_accesses(&bus_log), text)

#define assert_runs(code, accesses)                \
    do {                                           \
        assert_int_equal(RUN(code), OUTCOME_DONE); \
        assert_accesses(accesses);                 \
    } while (0)

#define assert_raises(call, wanted_vector, wanted_error_code)   \
    do {                                                        \
        assert_int_equal(call, OUTCOME_EXCEPTION);              \
        assert_int_equal(raised.vector, wanted_vector);         \
        assert_int_equal(raised.error_code, wanted_error_code); \
    } while (0)
