/* The gates of the IDT: their type decides about IF, their size about the frame. */
#include <pmode/check.h>

#define VECTOR    0x40
#define INTERRUPT "int $0x40"
/* An error code names a gate by its index, with bit 1 set for "in the IDT". */
#define GATE_ERROR_CODE (VECTOR << SELECTOR_INDEX_SHIFT | 2)

/* Two handlers that leave the stack pointer they saw in EDX. */
extern const char handler32[], handler16[];
__asm__(".pushsection .text\n"
        "handler32: movl %esp, %edx; iretl\n"
        "handler16: movl %esp, %edx; iretw\n"
        ".popsection");

static void tell_flags(struct interrupt_frame *frame)
{
    frame->eax = cpu_flags();
}

static bool handler_is_interruptible(enum gate_type type)
{
    interrupt_set(VECTOR, tell_flags);
    struct gate gate = idt_get(VECTOR);
    gate.type = type;
    idt_set(VECTOR, gate);
    return TRY_AFTER("sti", INTERRUPT)->eax & FLAG_IF;
}

static unsigned frame_size(enum gate_type type, const char *handler)
{
    idt_set(VECTOR,
            (struct gate){.selector = SELECTOR_CODE32, .offset = (uintptr_t)handler, .type = type});
    const struct attempt *call = TRY_AFTER("movl %%esp, %%eax", INTERRUPT);
    return call->eax - call->edx;
}

static int in_ring3(void)
{
    check_fault("from ring 3, a gate with DPL 0", TRY(INTERRUPT), EXC_GP, GATE_ERROR_CODE);
    check_fault("nor can ring 3 bring a table of its own: LIDT", TRY("lidtl (%%esp)"), EXC_GP, 0);
    return 0;
}

static void past_the_limit(void)
{
    struct table_register whole, cut;

    __asm__ volatile("sidtl %0" : "=m"(whole));
    cut = (struct table_register){VECTOR * sizeof(uint64_t) - 1, whole.base};
    __asm__ volatile("lidtl %0" : : "m"(cut));
    const struct attempt *call = TRY(INTERRUPT);
    __asm__ volatile("lidtl %0" : : "m"(whole));
    check_fault("a vector past the IDT's limit", call, EXC_GP, GATE_ERROR_CODE);
}

static int lesson(void)
{
    check_heading("interrupt gate against trap gate");
    check(!handler_is_interruptible(GATE_INTERRUPT32), "an interrupt gate clears IF");
    check(handler_is_interruptible(GATE_TRAP32), "a trap gate leaves it set");
    disable_interrupts();

    check_heading("the same 32-bit code and stack, behind gates of two sizes");
    unsigned size = frame_size(GATE_INTERRUPT32, handler32);
    check(size == 3 * sizeof(uint32_t), "a 32-bit gate pushes %u bytes: EFLAGS, CS, EIP", size);
    size = frame_size(GATE_INTERRUPT16, handler16);
    check(size == 3 * sizeof(uint16_t), "a 16-bit gate pushes %u bytes: FLAGS, CS, IP", size);

    check_heading("gates that cannot be used");
    ring_run(3, in_ring3);
    past_the_limit();
    idt_set(VECTOR, (struct gate){.type = GATE_INTERRUPT32, .not_present = true});
    check_fault("a gate that is not present", TRY(INTERRUPT), EXC_NP, GATE_ERROR_CODE);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
