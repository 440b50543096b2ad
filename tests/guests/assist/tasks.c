/*
 * Switches to a "visitor" task in many ways, sound and unsound, and prints what came of it. Every
 * exception has a task of its own, so the state in which it arose is left behind in a TSS.
 */
#include <pmode/pmode.h>

#define VISITOR_VECTOR 0x40
#define STACK_WORDS    64
#define UNMAPPED       0x40000000
#define DR6_BT         0x8000
#define DR7_ENABLES    0x3ff
#define TSS_BUSY       2

enum way {
    CALL,
    JUMP,
    CALL_GATE,
    INT,
    IRET,
    BREAKPOINT,
    BENIGN_FAULT,
    FAULT_WITH_CODE,
    IRQ
};

static const uint8_t caught[] = {EXC_DB, EXC_UD, EXC_DF, EXC_TS, EXC_NP, EXC_SS, EXC_GP, EXC_PF};
static const uint8_t stop[] = {0x0f, 0x01, 0xe3, 0x0f, 0x0b}; /* SMSW BX, UD2 */
static const uint8_t go_back[] = {0xcf};                      /* IRET */

static struct tss visitor, catchers[sizeof caught];
static uint32_t visitor_stack[STACK_WORDS], catcher_stack[STACK_WORDS], resume;
static uint16_t visitor_task, visitor_gate, catcher_tasks[sizeof caught];
static uint16_t spare, code3, data3, absent, ldt;
static uint64_t local_table[2];

static struct {
    int vector;
    uint32_t error_code, link, eip, eflags, cr3;
    enum segment_type main_type, visitor_type;
} seen;

static void set_busy(uint16_t task, bool is_busy)
{
    struct segment segment = gdt_get(task);

    segment.type = is_busy ? segment.type | TSS_BUSY : segment.type & ~TSS_BUSY;
    gdt_set(task, segment);
}

static void look_around(void)
{
    seen.eip = task_main()->eip - resume;
    seen.eflags = task_main()->eflags;
    seen.main_type = gdt_get(SELECTOR_TSS).type;
    seen.visitor_type = gdt_get(visitor_task).type;
}

static void catcher(void)
{
    uint16_t task;

    __asm__ volatile("str %0" : "=m"(task));
    for (unsigned n = 0; n < sizeof caught; n++) {
        if (catcher_tasks[n] == task) {
            seen.vector = caught[n];
            seen.link = catchers[n].previous_task;
        }
    }
    seen.error_code = exception_has_error_code(seen.vector) ? catcher_stack[STACK_WORDS - 1] : 0;
    look_around();
    task_main()->eip = resume;
    task_main()->eflags = FLAG_ALWAYS_SET;
    set_busy(SELECTOR_TSS, false);
    __asm__ volatile("ljmp %0, $0" : : "i"(SELECTOR_TSS) : "memory");
}

static void use_task_gate(uint8_t vector, uint16_t task)
{
    idt_set(vector, (struct gate){.selector = task, .type = GATE_TASK});
}

static struct tss fresh_task(const void *code, uint32_t *stack)
{
    return (struct tss){.cr3 = read_cr3(),
                        .eip = (uintptr_t)code,
                        .eflags = FLAG_ALWAYS_SET,
                        .eax = 0x12345678,
                        .edi = 0x9abcdef0,
                        .esp = (uintptr_t)(stack + STACK_WORDS),
                        .cs = SELECTOR_CODE32,
                        .ss = SELECTOR_DATA,
                        .ds = SELECTOR_DATA,
                        .es = SELECTOR_DATA};
}

static void reset(void)
{
    for (unsigned n = 0; n < sizeof caught; n++) {
        catchers[n] = fresh_task(catcher, catcher_stack);
        use_task_gate(caught[n], catcher_tasks[n]);
    }
    visitor = fresh_task(stop, visitor_stack);
    memset(visitor_stack, 0xee, sizeof visitor_stack);
    gdt_set(visitor_task, (struct segment){.base = linear_address(&visitor),
                                           .limit = sizeof visitor - 1,
                                           .type = SEG_TSS32});
    seen.vector = -1;
    seen.error_code = seen.link = 0;
    __asm__ volatile("mov %0, %%dr6; mov %1, %%dr7; mov %0, %%cr2; clts"
                     :
                     : "r"(0), "r"(DR7_ENABLES));
}

/* A catcher resumes this task behind the instructions, with the stack pointer that they had. */
#define ENTER(instructions, value, flags)                                               \
    __asm__ volatile("movl $1f, %0; pushl %1; pushl $0; pushl %2; popfl\n" instructions \
                     "\n1: addl $8, %%esp; pushl $2; popfl"                             \
                     : "=m"(resume)                                                     \
                     : "a"((uint32_t)(value)), "i"(FLAG_CF | (flags))                   \
                     : "memory", "cc")

static void enter(enum way way)
{
    static const uint8_t vectors[] = {[INT] = VISITOR_VECTOR,
                                      [BREAKPOINT] = EXC_BP,
                                      [BENIGN_FAULT] = EXC_BR,
                                      [FAULT_WITH_CODE] = EXC_NP,
                                      [IRQ] = IRQ_MASTER_VECTOR};

    if (vectors[way])
        use_task_gate(vectors[way], visitor_task);
    if (way == CALL || way == CALL_GATE) {
        ENTER("lcalll *(%%esp)", way == CALL ? visitor_task : visitor_gate, 0);
    } else if (way == JUMP) {
        ENTER("ljmpl *(%%esp)", visitor_task, 0);
    } else if (way == INT) {
        ENTER("int $0x40", 0, 0);
    } else if (way == IRET) {
        task_main()->previous_task = visitor_task;
        set_busy(visitor_task, true);
        ENTER("iretl", 0, FLAG_NT);
    } else if (way == BREAKPOINT) {
        ENTER("int3", 0, 0);
    } else if (way == BENIGN_FAULT) {
        ENTER("bound %%eax, (%%esp)", -1, 0);
    } else if (way == FAULT_WITH_CODE) {
        ENTER("mov %%ax, %%fs", absent, 0);
    } else {
        irq_set(IRQ_TIMER, exception_default);
        use_task_gate(IRQ_MASTER_VECTOR, visitor_task);
        ENTER("sti; hlt", 0, 0);
        outb(PIC_MASTER_COMMAND, PIC_EOI);
        irq_set(IRQ_TIMER, NULL);
    }
}

static void visit(const char *name, enum way way)
{
    uint32_t dr6, dr7;

    enter(way);
    if (seen.vector < 0)
        look_around();
    __asm__ volatile("mov %%dr6, %0; mov %%dr7, %1" : "=r"(dr6), "=r"(dr7));
    printf("case %s: %s(%X) in %02X; main %d %X type %X; visitor type %X, pushed %X; BT %d DR7 %X "
           "CR2 %X;",
           name, exception_mnemonic(seen.vector), seen.error_code, seen.link, seen.eip, seen.eflags,
           seen.main_type, seen.visitor_type, visitor_stack[STACK_WORDS - 1], !!(dr6 & DR6_BT), dr7,
           read_cr2());
    visitor.cr3 = 0; /* it depends on where the program is */
    for (unsigned n = 0; n < sizeof visitor / sizeof(uint32_t); n++)
        printf(" %X", ((const uint32_t *)&visitor)[n]);
    printf("\n");
    reset();
}

/* IP is word 7, SP word 13 and ES word 17. */
static void make_16_bit(const void *code)
{
    const uint16_t words[22] = {[7] = (uintptr_t)code, FLAG_ALWAYS_SET,        0x1234,
                                [13] = visitor.esp,    [17] = SELECTOR_DATA16, SELECTOR_CODE16,
                                SELECTOR_DATA16};

    memcpy(&visitor, words, sizeof words);
    gdt_set(visitor_task, (struct segment){.base = linear_address(&visitor),
                                           .limit = sizeof words - 1,
                                           .type = SEG_TSS16});
}

static void make_ring_3(void)
{
    visitor.cs = code3 | 3;
    visitor.ss = visitor.ds = visitor.es = data3 | 3;
}

static uint16_t spare_as(enum segment_type type, unsigned dpl, bool not_present)
{
    struct segment segment = gdt_get(SELECTOR_DATA);

    segment.type = type;
    segment.dpl = dpl;
    segment.accessed = false;
    segment.not_present = not_present;
    gdt_set(spare, segment);
    return spare;
}

#define CASE(way, ...)                     \
    do {                                   \
        __VA_ARGS__;                       \
        visit(#way " " #__VA_ARGS__, way); \
    } while (0)

static void sound_tasks(void)
{
    static const char *const ways[] = {"CALL", "JUMP",       "CALL_GATE",    "INT",
                                       "IRET", "BREAKPOINT", "BENIGN_FAULT", "FAULT_WITH_CODE",
                                       "IRQ"};

    for (enum way way = CALL; way <= IRQ; way++)
        visit(ways[way], way);
    CASE(CALL, visitor.eip = (uintptr_t)go_back);
    CASE(JUMP, visitor.eflags = ~(FLAG_VM | FLAG_TF | FLAG_IF));
    CASE(CALL, visitor.eflags |= FLAG_TF);
    CASE(CALL, visitor.debug_trap = 1);
    CASE(CALL, make_ring_3());
    CASE(FAULT_WITH_CODE, make_ring_3());
    CASE(JUMP, make_16_bit(stop));
    CASE(INT, make_16_bit(go_back));
    CASE(FAULT_WITH_CODE, make_16_bit(stop));
    CASE(CALL, visitor.eflags |= FLAG_VM, visitor.cs = visitor.ss = program_segment());
    CASE(CALL, visitor.ldt = ldt, visitor.ss = 8 | SELECTOR_IN_LDT);
    CASE(CALL, make_ring_3(), visitor.cs = spare_as(SEG_CODE_X_CONFORMING, 0, false) | 3);
    CASE(CALL, make_ring_3(), visitor.fs = spare_as(SEG_CODE_XR_CONFORMING, 0, false));
    printf("case accessed: %d\n", gdt_get(spare).accessed);
}

static void unsound_tasks(void)
{
    CASE(CALL, set_busy(visitor_task, true));
    CASE(INT, gdt_set(visitor_task, (struct segment){.limit = 102, .type = SEG_TSS32}));
    CASE(CALL, visitor.ldt = SELECTOR_DATA);
    CASE(CALL, visitor.ldt = ldt | SELECTOR_IN_LDT);
    CASE(CALL, visitor.ldt = spare_as(SEG_LDT, 0, true));
    CASE(CALL, visitor.ldt = absent, visitor.eflags |= FLAG_VM);
    CASE(JUMP, visitor.cs = 0);
    CASE(CALL, visitor.cs = SELECTOR_DATA);
    CASE(CALL, visitor.cs = code3);
    CASE(CALL, visitor.cs = spare_as(SEG_CODE_X, 0, true));
    CASE(CALL, visitor.cs = SELECTOR_CODE16, visitor.eip = 0x10000);
    CASE(IRET, visitor.ss = 0);
    CASE(CALL, visitor.ss = data3 | 3);
    CASE(CALL, visitor.ss = SELECTOR_DATA | 1);
    CASE(CALL, visitor.ss = spare_as(SEG_DATA_RO, 0, false));
    CASE(CALL, visitor.ss = absent);
    CASE(CALL, visitor.ds = absent);
    CASE(CALL, visitor.es = 0xfff8);
    CASE(CALL, visitor.fs = 8 | SELECTOR_IN_LDT);
    CASE(CALL, visitor.gs = spare_as(SEG_CODE_X, 0, false));
    CASE(CALL, make_ring_3(), visitor.gs = SELECTOR_DATA);
    CASE(INT, visitor.ds = absent);
    CASE(BREAKPOINT, visitor.ds = absent);
    CASE(BENIGN_FAULT, visitor.ds = absent);
    CASE(IRQ, visitor.ds = absent);
    CASE(FAULT_WITH_CODE, visitor.ds = ldt);
    CASE(FAULT_WITH_CODE, visitor.ss = SELECTOR_DATA16, visitor.esp = 2);
}

/* The visitor's own page directory lacks the page of its stack. */
static uint32_t directory_without_unmapped(void)
{
    uint32_t directory = pages_allocate(1), *entries = pointer_to(directory);

    memcpy(entries, pointer_to(read_cr3()), PAGE_SIZE);
    entries[UNMAPPED >> 22] = 0;
    return directory;
}

static void paged_tasks(void)
{
    uint32_t lost_stack = (uintptr_t)pointer_to(UNMAPPED + PAGE_SIZE);

    paging_enable();
    reset();
    CASE(CALL, make_ring_3());
    CASE(FAULT_WITH_CODE, visitor.cr3 = directory_without_unmapped(), visitor.esp = lost_stack);
    page_set(UNMAPPED, 0);
    CASE(JUMP, gdt_set(visitor_task, (struct segment){UNMAPPED, 103, .type = SEG_TSS32}));
}

static int try_all(void)
{
    struct segment code = gdt_get(SELECTOR_CODE32), data = gdt_get(SELECTOR_DATA);

    local_table[1] = segment_encode(data);
    ldt = gdt_add(
        (struct segment){linear_address(local_table), sizeof local_table - 1, .type = SEG_LDT});
    spare = gdt_add(data);
    code.dpl = data.dpl = 3;
    code3 = gdt_add(code);
    data3 = gdt_add(data);
    absent = gdt_add((struct segment){.type = SEG_DATA_RW, .not_present = true});
    visitor_task = task_create(&visitor, NULL, NULL, 0);
    visitor_gate = gdt_add_gate((struct gate){.selector = visitor_task, .type = GATE_TASK});
    for (unsigned n = 0; n < sizeof caught; n++)
        catcher_tasks[n] = task_create(&catchers[n], NULL, NULL, 0);
    reset();
    sound_tasks();
    unsound_tasks();
    paged_tasks();
    __asm__ volatile("mov %0, %%dr7" : : "r"(0));
    return 0;
}

int main(void)
{
    return pmode_run(try_all);
}
