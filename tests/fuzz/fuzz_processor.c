/*
 * Any registers, memory and instruction for the assist's processor, and any task to switch to.
 * The input flips bits in a sound state, so that even a short one gets past the first checks.
 */
#include <string.h>
#include <x86/tss.h>

#include "assist/x86/task.h"
#include "fake_processor.h"
#include "require.h"

enum {
    CODE = 0x08,
    DATA = 0x10,
    TASK = 0x18,
    NEW_TSS = 0x40,
    OLD_TSS = 0x800
};

struct input {
    uint8_t code[LONGEST_INSTRUCTION], mode, options;
    uint16_t selector;
    uint32_t cr0, cr3, cr4;
    uint8_t flips[PAGE_SIZE];
};

static void flip(void *bytes, const uint8_t *flips, size_t size)
{
    for (size_t at = 0; at < size; at++)
        ((uint8_t *)bytes)[at] ^= flips[at];
}

static void try_task_switch(const struct input *input)
{
    struct processor cpu = fake_processor(PROTECTED_32);
    struct exception exception;
    struct task_switch request = {.selector = TASK ^ input->selector,
                                  .cause = input->mode % (TASK_BY_GATE + 1),
                                  .has_error_code = input->options & 1,
                                  .is_external = input->options & 2};
    struct segment old = {.type = input->options & 4 ? SEG_TSS32_BUSY : SEG_TSS16 | 2};

    fake_put(CODE, 8, segment_encode((struct segment){.limit = 0xff, .type = SEG_CODE_XR}));
    fake_put(DATA, 8, segment_encode((struct segment){.limit = 0xff, .type = SEG_DATA_RW}));
    fake_put(TASK, 8, segment_encode((struct segment){NEW_TSS, 0xff, .type = SEG_TSS32}));
    *(struct tss *)(bus_memory + NEW_TSS) = (struct tss){.cs = CODE, .ss = DATA, .esp = 0xf0};
    flip(bus_memory, input->flips, sizeof input->flips);
    cpu.cr0 |= input->cr0;
    cpu.cr3 = input->cr3;
    cpu.cr4 = input->cr4;
    cpu.gdtr.limit = NEW_TSS - 1;
    cpu.segments[TR] = (struct cached_segment){OLD_TSS, 0xff, rights_of(old), 0};
    switch_task(&cpu, &fake_bus, &request, &exception);
    require_enterable(&cpu);
}

static void try_instruction(const struct input *input)
{
    struct processor cpu = fake_processor(input->mode % FAKE_MODES);
    struct exception exception;
    uint8_t bytes[LONGEST_INSTRUCTION];

    flip(&cpu, input->flips, sizeof cpu);
    cpu.cr0 ^= input->cr0;
    cpu.cr3 ^= input->cr3;
    cpu.cr4 ^= input->cr4;
    memcpy(bus_memory + FAKE_CODE, input->code, sizeof input->code);

    struct processor before = cpu;
    size_t readable = fetch_bytes(&cpu, &fake_bus, bytes);

    REQUIRE(prefix_length(&cpu, &fake_bus) <= readable && readable <= LONGEST_INSTRUCTION);
    if (emulate_instruction(&cpu, &fake_bus, &exception) == OUTCOME_DONE) {
        REQUIRE((uint32_t)(cpu.rip - before.rip) <= readable);
        return;
    }
    /* A string instruction keeps its progress, in RAX, RCX, RSI and RDI. */
    REQUIRE(cpu.rip == before.rip && cpu.rflags == before.rflags);
    for (unsigned n = RDX; n < GENERAL_REGISTERS; n++)
        REQUIRE(n == RSI || n == RDI || cpu.registers[n] == before.registers[n]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct input input = {0};

    memcpy(&input, bytes, size < sizeof input ? size : sizeof input);
    memset(bus_memory, 0, sizeof bus_memory);
    try_task_switch(&input);
    try_instruction(&input);
    __asm__ volatile("fninit"); /* the guest's x87 is this process's */
    return 0;
}
