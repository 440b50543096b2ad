/*
 * A fault reports its own instruction, so that a handler can mend the cause and try again. A trap
 * reports the next one. For the third kind, the abort, see double_fault.c.
 */
#include <pmode/check.h>

/* DR7: breakpoint 0 is enabled, on execution or on a write of one byte. */
#define DR7_EXECUTE 0x00001
#define DR7_WRITE   0x10001

#define OPCODE_RETF 0xcb

static void faults(void)
{
    static const int32_t bounds[] = {0, 9};
    uint16_t absent = gdt_add((struct segment){.type = SEG_DATA_RW, .not_present = true});
    uint16_t stub_of_a_tss = gdt_add((struct segment){.type = SEG_TSS32});

    check_heading("faults");
    check_fault("division by zero", TRY("divl %%edx", .eax = 1), EXC_DE, 0);
    check_fault("a quotient too large", TRY("divl %%eax", .eax = 1, .edx = 1), EXC_DE, 0);
    check_fault("BOUND with 10 for 0 to 9",
                TRY("boundl %%eax, (%%edx)", .eax = 10, .edx = (uintptr_t)bounds), EXC_BR, 0);
    check_fault("UD2", TRY("ud2"), EXC_UD, 0);
    check_fault("a call to a TSS with limit 0",
                TRY_AFTER("pushl %%eax; pushl $0", "lcalll *(%%esp)", .eax = stub_of_a_tss), EXC_TS,
                stub_of_a_tss);
    check_fault("an absent segment in FS", TRY("mov %%ax, %%fs", .eax = absent), EXC_NP, absent);
    check_fault("an absent segment in SS", TRY("mov %%ax, %%ss", .eax = absent), EXC_SS, absent);
    check_fault("a TSS in FS", TRY("mov %%ax, %%fs", .eax = SELECTOR_TSS), EXC_GP, SELECTOR_TSS);
}

static void traps(void)
{
    check_heading("traps");
    check_trap("INT3", TRY("int3"), EXC_BP);
    check_trap("INTO after an overflow", TRY_AFTER("incl %%eax", "into", .eax = INT32_MAX), EXC_OF);
}

static void clear_breakpoint(void)
{
    __asm__ volatile("movl %0, %%dr7" : : "r"(0) : "memory");
}

static void debugging(void)
{
    static uint8_t watched;
    const struct attempt *attempt;

    check_heading("#DB is either, by its cause");
    attempt = TRY_AFTER("pushfl; orl %%eax, (%%esp); popfl", "nop", .eax = FLAG_TF);
    check_trap("a single step, after it", attempt, EXC_DB);

    TRY("movl %%eax, %%dr0", .eax = linear_address(&watched));
    attempt = TRY_AFTER("movl %%eax, %%dr7", "movb %%al, (%%edx)", .eax = DR7_WRITE,
                        .edx = (uintptr_t)&watched);
    clear_breakpoint();
    check_trap("a watched write, after it", attempt, EXC_DB);
}

/* Debug registers hold linear addresses. In a code segment with base 0, so does EIP. */
static void breakpoint(void)
{
    static const uint8_t far_return = OPCODE_RETF;
    uint32_t address = linear_address(&far_return);
    struct segment flat = gdt_get(SELECTOR_CODE32);

    flat.base = 0;
    uint16_t selector = gdt_add(flat);
    TRY("movl %%eax, %%dr0", .eax = address);
    TRY("movl %%eax, %%dr7", .eax = DR7_EXECUTE);
    const struct attempt *call =
        TRY_AFTER("pushl %%eax; pushl %%edx", "lcalll *(%%esp)", .eax = selector, .edx = address);
    clear_breakpoint();
    check(call->vector == EXC_DB && call->cs == selector && call->eip == address,
          "a breakpoint on %05X, before it: %s at %04X:%05X", address,
          exception_mnemonic(call->vector), call->cs, call->eip);
}

static int misalign(void)
{
    static uint32_t words[2];

    cpu_set_flags(cpu_flags() | FLAG_AC);
    const struct attempt *read = TRY("movl 1(%%edx), %%eax", .edx = (uintptr_t)words);
    cpu_set_flags(cpu_flags() & ~FLAG_AC);
    check_fault_if_enforced("a doubleword at an odd address", read, EXC_AC, 0);
    return 0;
}

static int lesson(void)
{
    faults();
    traps();
    debugging();
    breakpoint();
    check_heading("alignment checks take CR0.AM, EFLAGS.AC and ring 3");
    write_cr0(read_cr0() | CR0_AM);
    ring_run(3, misalign);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
