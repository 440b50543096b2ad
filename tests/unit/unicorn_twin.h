/* Unicorn, with its own copy of the fake processor's memory, as a second opinion. */
#pragma once

#include <unicorn/unicorn.h>

#include "expect.h"
#include "fake_processor.h"

static struct {
    uc_engine *engine;
    uc_context *fresh;
    enum fake_mode mode;
    struct bus_log log;
    bool had_exception;
    uint8_t memory[BUS_MEMORY_SIZE] __attribute__((aligned(PAGE_SIZE)));
} twin;

static void twin_accesses(__attribute__((unused)) uc_engine *engine, uc_mem_type type,
                          uint64_t address, int size, __attribute__((unused)) int64_t value,
                          void *log)
{
    note_access(log, type == UC_MEM_WRITE ? 'w' : 'r', address, size);
}

static uint32_t twin_in(__attribute__((unused)) uc_engine *engine, uint32_t port, int size,
                        void *log)
{
    return note_port(log, 'i', port, size, 0);
}

static void twin_out(__attribute__((unused)) uc_engine *engine, uint32_t port, int size,
                     uint32_t value, void *log)
{
    note_port(log, 'o', port, size, value);
}

static void twin_faults(uc_engine *engine, __attribute__((unused)) uint32_t vector, void *flag)
{
    *(bool *)flag = true;
    uc_emu_stop(engine);
}

static void twin_open(enum fake_mode mode)
{
    uc_mode width = mode == REAL ? UC_MODE_16 : mode == LONG_64 ? UC_MODE_64 : UC_MODE_32;
    uc_hook hook;

    twin.mode = mode;
    memcpy(twin.memory, bus_memory, BUS_MEMORY_SIZE);
    assert_false(uc_open(UC_ARCH_X86, width, &twin.engine));
    assert_false(uc_mem_map_ptr(twin.engine, 0, BUS_MEMORY_SIZE, UC_PROT_ALL, twin.memory));
    uc_hook_add(twin.engine, &hook, UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE, twin_accesses, &twin.log,
                1, 0);
    uc_hook_add(twin.engine, &hook, UC_HOOK_INSN, twin_in, &twin.log, 1, 0, UC_X86_INS_IN);
    uc_hook_add(twin.engine, &hook, UC_HOOK_INSN, twin_out, &twin.log, 1, 0, UC_X86_INS_OUT);
    uc_hook_add(twin.engine, &hook, UC_HOOK_INTR, twin_faults, &twin.had_exception, 1, 0);
    assert_false(uc_context_alloc(twin.engine, &twin.fresh));
    uc_context_save(twin.engine, twin.fresh);
}

static void twin_close(void)
{
    uc_context_free(twin.fresh);
    uc_close(twin.engine);
}

static int twin_register(unsigned number)
{
    static const int names[][2] = {
        {UC_X86_REG_EAX, UC_X86_REG_RAX}, {UC_X86_REG_ECX, UC_X86_REG_RCX},
        {UC_X86_REG_EDX, UC_X86_REG_RDX}, {UC_X86_REG_EBX, UC_X86_REG_RBX},
        {UC_X86_REG_ESP, UC_X86_REG_RSP}, {UC_X86_REG_EBP, UC_X86_REG_RBP},
        {UC_X86_REG_ESI, UC_X86_REG_RSI}, {UC_X86_REG_EDI, UC_X86_REG_RDI},
    };

    return number <= RDI ? names[number][twin.mode == LONG_64] : UC_X86_REG_R8 + (int)number - 8;
}

/* Runs the instruction at FAKE_CODE, and updates the general registers and the flags. */
static enum outcome twin_run(struct processor *cpu, unsigned length)
{
    static const int segments[] = {UC_X86_REG_ES, UC_X86_REG_CS, UC_X86_REG_SS,
                                   UC_X86_REG_DS, UC_X86_REG_FS, UC_X86_REG_GS};
    unsigned registers = twin.mode == LONG_64 ? GENERAL_REGISTERS : RDI + 1;

    uc_context_restore(twin.engine, twin.fresh);
    memcpy(twin.memory + FAKE_CODE, bus_memory + FAKE_CODE, LONGEST_INSTRUCTION);
    uc_ctl_remove_cache(twin.engine, (uint64_t)FAKE_CODE, (uint64_t)FAKE_CODE + PAGE_SIZE);
    for (unsigned n = 0; n < registers; n++)
        uc_reg_write(twin.engine, twin_register(n), &cpu->registers[n]);
    for (unsigned n = ES; n <= GS && twin.mode == REAL; n++)
        uc_reg_write(twin.engine, segments[n], &cpu->segments[n].selector);
    if (twin.mode == LONG_64) {
        uc_reg_write(twin.engine, UC_X86_REG_FS_BASE, &cpu->segments[FS].base);
        uc_reg_write(twin.engine, UC_X86_REG_GS_BASE, &cpu->segments[GS].base);
    }
    uc_reg_write(twin.engine, UC_X86_REG_EFLAGS, &cpu->rflags);
    twin.had_exception = false;
    twin.log.count = twin.log.ports = 0;

    uc_err error = uc_emu_start(twin.engine, FAKE_CODE, FAKE_CODE + length, 0, 0);

    for (unsigned n = 0; n < registers; n++)
        uc_reg_read(twin.engine, twin_register(n), &cpu->registers[n]);
    uc_reg_read(twin.engine, UC_X86_REG_EFLAGS, &cpu->rflags);
    return error ? OUTCOME_FORBIDDEN : twin.had_exception ? OUTCOME_EXCEPTION : OUTCOME_DONE;
}
