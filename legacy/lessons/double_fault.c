/*
 * A fault during the delivery of another is a double fault; one more, and the processor shuts down.
 * #DF is an abort: the saved CS:EIP is not to be trusted, so the program cannot simply go on. The
 * handler is a task, because only a task switch brings a stack that is known to be good.
 */
#include <pmode/check.h>

#define STACK_WORDS 256
#define UNMAPPED    0x40000000

static struct tss rescuer_tss;
static uint32_t rescuer_stack[STACK_WORDS];

static struct {
    uint32_t eip, esp;
} safe_place;
static uint32_t rescues, ruined_esp;

static void rescuer(void)
{
    for (;;) {
        rescues++;
        ruined_esp = task_main()->esp;
        task_main()->eip = safe_place.eip;
        task_main()->esp = safe_place.esp;
        task_return();
    }
}

static void push_onto(void *stack)
{
    __asm__ volatile("movl $1f, %0; movl %%esp, %1\n"
                     "movl %2, %%esp\n"
                     "pushl $0\n"
                     "1:"
                     : "=m"(safe_place.eip), "=m"(safe_place.esp)
                     : "r"(stack)
                     : "memory");
}

static int lesson(void)
{
    char *bad_stack = pointer_to(UNMAPPED + PAGE_SIZE / 2);

    paging_enable();
    page_set(UNMAPPED, 0);
    uint16_t task = task_create(&rescuer_tss, rescuer, rescuer_stack, sizeof rescuer_stack);
    idt_set(EXC_DF, (struct gate){.selector = task, .type = GATE_TASK});
    rescuer_stack[STACK_WORDS - 1] = UINT32_MAX;

    check_heading("a push onto an unmapped stack: #PF, whose own frame does not fit there either");
    push_onto(bad_stack);
    check(rescues == 1 && rescuer_tss.previous_task == SELECTOR_TSS,
          "the task behind vector 8 took over from task %04X", rescuer_tss.previous_task);
    /* The error code goes onto the new task's stack. */
    check(rescuer_stack[STACK_WORDS - 1] == 0, "the error code is %X",
          rescuer_stack[STACK_WORDS - 1]);
    check(ruined_esp == (uintptr_t)bad_stack && read_cr2() / PAGE_SIZE == UNMAPPED / PAGE_SIZE,
          "it found ESP=%08X and CR2=%08X, and sent us to a safe place", ruined_esp, read_cr2());
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
