/* Calling the code of another ring: conforming code keeps the caller's ring, a gate changes it. */
#include <pmode/check.h>

#define PARAMETER 0x1234

/* Returns its CS, whose low bits are the ring, in EAX, and its one parameter in EDX. */
extern const char service[];
__asm__(".pushsection .text\n"
        "service: movl %cs, %eax\n"
        "         movl 8(%esp), %edx\n"
        "         lret $4\n"
        ".popsection");

static uint16_t conforming_code, open_gate, closed_gate;

/* A call through a gate ignores the offset: the gate has its own. */
static const struct attempt *call(uint16_t selector)
{
    return TRY_AFTER("pushl %%eax; pushl $service; pushl %%edx; xorl %%edx, %%edx",
                     "lcalll *4(%%esp)", .eax = selector, .edx = PARAMETER);
}

static void check_served(const char *what, const struct attempt *attempt, unsigned ring)
{
    unsigned served_in = attempt->eax & SELECTOR_RPL_MASK;

    check(attempt->vector == NO_EXCEPTION && served_in == ring && attempt->edx == PARAMETER,
          "%s: ran in ring %u, with the parameter %Xh", what, served_in, attempt->edx);
}

static int in_ring3(void)
{
    check_heading("from ring 3 to code with DPL 0");
    check_fault("directly", call(SELECTOR_CODE32), EXC_GP, SELECTOR_CODE32);
    check_served("conforming code", call(conforming_code), 3);
    /* The processor changes stacks, by the TSS, and copies the parameter across. */
    check_served("a call gate with DPL 3", call(open_gate), 0);
    check_fault("a call gate with DPL 0", call(closed_gate), EXC_GP, closed_gate);
    return 0;
}

static int lesson(void)
{
    struct segment code = gdt_get(SELECTOR_CODE32);
    struct gate gate = {.selector = SELECTOR_CODE32,
                        .offset = (uintptr_t)service,
                        .type = GATE_CALL32,
                        .parameters = 1};

    code.type = SEG_CODE_XR_CONFORMING;
    conforming_code = gdt_add(code);
    closed_gate = gdt_add_gate(gate);
    gate.dpl = 3;
    open_gate = gdt_add_gate(gate);
    ring_run(3, in_ring3);

    check_heading("from ring 0 to code with DPL 3: no call ever goes outward");
    code.dpl = 3;
    uint16_t outer_code = gdt_add(code);
    check_fault("conforming code", call(outer_code), EXC_GP, outer_code);
    code.type = SEG_CODE_XR;
    gdt_set(outer_code, code);
    check_fault("ordinary code", call(outer_code), EXC_GP, outer_code);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
