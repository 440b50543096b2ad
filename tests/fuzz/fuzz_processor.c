/* Any registers, memory and instruction for the assist's processor, and any task to switch to. */
#include <string.h>

#include "assist/x86/task.h"
#include "fake_processor.h"
#include "require.h"

#define USED_MEMORY 0x4000

struct input {
    uint8_t code[LONGEST_INSTRUCTION], mode, cause, options;
    uint16_t selector, old_tss;
    struct processor cpu;
    uint8_t memory[USED_MEMORY]; /* from address 0 */
};

/* x87 exceptions are masked here, so the vector moves can do no harm. */
static void try_instruction(struct processor cpu)
{
    uint8_t bytes[LONGEST_INSTRUCTION];
    struct processor before = cpu;
    struct exception exception = {0};
    size_t readable = fetch_bytes(&cpu, &fake_bus, bytes);

    REQUIRE(prefix_length(&cpu, &fake_bus) <= readable && readable <= LONGEST_INSTRUCTION);
    if (emulate_instruction(&cpu, &fake_bus, &exception) == OUTCOME_DONE) {
        REQUIRE((uint32_t)(cpu.rip - before.rip) <= readable);
        return;
    }
    /* All but the registers with which a string instruction counts, and loads. */
    REQUIRE(cpu.rip == before.rip && cpu.rflags == before.rflags);
    for (unsigned n = RDX; n < GENERAL_REGISTERS; n++)
        REQUIRE(n == RSI || n == RDI || cpu.registers[n] == before.registers[n]);
}

static void try_task_switch(const struct input *input)
{
    struct processor cpu = fake_processor(PROTECTED_32);
    struct exception exception;
    struct task_switch request = {.selector = input->selector,
                                  .cause = input->cause % (TASK_BY_GATE + 1),
                                  .has_error_code = input->options & 1,
                                  .is_external = input->options & 2};
    enum segment_type type = input->options & 4 ? SEG_TSS32_BUSY : SEG_TSS16 | 2;

    cpu.cr0 |= input->cpu.cr0;
    cpu.cr3 = (uint32_t)input->cpu.cr3;
    cpu.cr4 = input->cpu.cr4;
    cpu.gdtr.limit = UINT16_MAX;
    cpu.segments[TR] = (struct cached_segment){
        .base = input->old_tss, .limit = 0xff, .rights = rights_of((struct segment){.type = type})};
    switch_task(&cpu, &fake_bus, &request, &exception);
    require_enterable(&cpu);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static struct input input;

    memset(&input, 0, sizeof input);
    memcpy(&input, bytes, size < sizeof input ? size : sizeof input);
    memset(bus_memory, 0, sizeof bus_memory);
    memcpy(bus_memory, input.memory, sizeof input.memory);
    memcpy(bus_memory + FAKE_CODE, input.code, sizeof input.code);
    __asm__ volatile("fninit");

    /* A sound processor gets further, but one that is wild in any way must do no harm either. */
    struct processor cpu = fake_processor(input.mode % FAKE_MODES);
    for (size_t at = 0; at < sizeof cpu; at++)
        ((uint8_t *)&cpu)[at] ^= ((const uint8_t *)&input.cpu)[at];
    try_task_switch(&input);
    try_instruction(cpu);
    __asm__ volatile("fninit");
    return 0;
}
