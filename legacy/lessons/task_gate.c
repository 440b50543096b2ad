/* A task gate saves every register in the running task's TSS, and loads them all from another. */
#include <pmode/check.h>

#define VECTOR    0x40
#define INTERRUPT "int $0x40"
#define QUESTION  6

static struct tss server_tss;
static uint32_t server_stack[256];

static struct {
    uint16_t task;
    uint32_t flags, caller_eip;
    enum segment_type own_type;
} seen;

/* It goes on where it left off each time, so even its local variables last. */
static void server(void)
{
    for (unsigned calls = 1;; calls++) {
        __asm__ volatile("str %0" : "=m"(seen.task));
        seen.flags = cpu_flags();
        seen.own_type = gdt_get(seen.task).type;
        seen.caller_eip = task_main()->eip;
        task_main()->eax *= calls + 1;
        task_return();
    }
}

static int lesson(void)
{
    uint16_t task = task_create(&server_tss, server, server_stack, sizeof server_stack);

    idt_set(VECTOR, (struct gate){.selector = task, .type = GATE_TASK});

    check_heading("INT through a task gate");
    const struct attempt *call = TRY(INTERRUPT, .eax = QUESTION);
    check(seen.task == task, "the handler ran with TR=%04X", seen.task);
    check(seen.flags & FLAG_NT && server_tss.previous_task == SELECTOR_TSS,
          "NT and the link to task %04X told IRET where to go", server_tss.previous_task);
    check(seen.own_type == SEG_TSS32_BUSY && gdt_get(task).type == SEG_TSS32,
          "its TSS was marked busy, and is free again");
    check(seen.caller_eip == call->end && call->eax == 2 * QUESTION,
          "it found our EIP, %04X, in our TSS, and made our EAX %u", seen.caller_eip, call->eax);
    check(read_cr0() & CR0_TS, "CR0.TS says that the FPU may hold another task's state");
    call = TRY(INTERRUPT, .eax = QUESTION);
    check(call->eax == 3 * QUESTION, "the second call resumed it: EAX is %u", call->eax);

    check_heading("tasks that cannot be entered");
    check_fault("a call to the running task",
                TRY_AFTER("pushl %%eax; pushl $0", "lcalll *(%%esp)", .eax = SELECTOR_TSS), EXC_GP,
                SELECTOR_TSS);
    struct segment too_short = gdt_get(task);
    too_short.limit--;
    gdt_set(task, too_short);
    check_fault("a TSS that is one byte short", TRY(INTERRUPT), EXC_TS, task);
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
