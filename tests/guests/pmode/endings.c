/* Ends in the way that its argument names. The next program in the batch finds what it left. */
#include <pmode/pmode.h>

#define EXIT_CODE 42
#define UNMAPPED  0x40000000

static int invalid_opcode(void)
{
    printf("an open line");
    __asm__ volatile(".globl culprit; culprit: ud2" : : "a"(0x11223344), "S"(0x55667788));
    return 0;
}

static int bad_selector(void)
{
    __asm__ volatile("mov %w0, %%fs" : : "r"(0x1230));
    return 0;
}

static int page_fault(void)
{
    paging_enable();
    page_set(UNMAPPED, 0);
    return *(volatile int *)pointer_to(UNMAPPED + 4);
}

static int ruined_stack(void)
{
    paging_enable();
    page_set(UNMAPPED, 0);
    __asm__ volatile("movl %0, %%esp; pushl $0" : : "r"(pointer_to(UNMAPPED + 8)));
    return 0;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static int endless_recursion(void)
{
    static volatile bool forever = true;
    volatile int depth = forever ? endless_recursion() : 0;
    return depth + 1;
}

static int leave(void)
{
    exit(EXIT_CODE);
}

static void leave_from_handler(__attribute__((unused)) struct interrupt_frame *frame)
{
    exit(EXIT_CODE);
}

_Noreturn static int wait_for_irq(void)
{
    irq_set(IRQ_TIMER, leave_from_handler);
    enable_interrupts();
    for (;;)
        halt();
}

static int call_bios(void)
{
    return real_interrupt(0x11, &(struct real_registers){});
}

static int enter_again(void)
{
    return pmode_run(leave);
}

_Noreturn static int fill_gdt(void)
{
    for (;;)
        gdt_add((struct segment){.type = SEG_DATA_RW});
}

static int halt_for_good(void)
{
    disable_interrupts();
    halt();
    return 0;
}

static int block_move(void)
{
    static const char text[] = "moved twice";
    static char copy[sizeof text];
    const uint32_t stops[] = {linear_address(text), 0x110000, linear_address(copy)};

    for (unsigned i = 0; i < 2; i++) {
        uint64_t table[6] = {
            [2] = segment_encode((struct segment){.base = stops[i], .limit = SEGMENT_LIMIT_64K}),
            [3] =
                segment_encode((struct segment){.base = stops[i + 1], .limit = SEGMENT_LIMIT_64K}),
        };
        struct real_registers call = {
            .ah = 0x87, .cx = sizeof text / 2, .es = program_segment(), .si = (uintptr_t)table};
        if (real_interrupt(0x15, &call) || call.ah)
            return 1;
    }
    return puts(copy) < 0;
}

static const struct {
    const char *name;
    int (*function)(void);
} endings[] = {
    {"ud", invalid_opcode}, {"gp", bad_selector},   {"pf", page_fault},
    {"df", ruined_stack},   {"exit", leave},        {"irq", wait_for_irq},
    {"bios", call_bios},    {"again", enter_again}, {"gdt", fill_gdt},
    {"hlt", halt_for_good}, {"move", block_move},   {"recursion", endless_recursion},
};

static int (*chosen)(void);

static int in_ring3(void)
{
    return ring_run(3, chosen);
}

static int in_v86(void)
{
    return v86_run(chosen, NULL);
}

static int print_state(void)
{
    const uint16_t ticks = offsetof(struct bda, ticks);
    struct table_register idtr;

    /* This hangs unless the 8259 and the APIC let the BIOS's timer through. */
    for (uint32_t start = far_read32(BDA_SEGMENT, ticks); far_read32(BDA_SEGMENT, ticks) == start;)
        halt();
    __asm__ volatile("sidtl %0" : "=m"(idtr));
    printf("CR0=%X CR3=%X CR4=%X IDTR=%X/%X masks=%X A20=%d\n", read_cr0(), read_cr3(), read_cr4(),
           idtr.base, idtr.limit, pic_masks(), a20_is_on());
    return 0;
}

/* Arguments: a mode and an ending; or none, to print the state of real mode. */
int main(int argc, char **argv)
{
    if (argc < 3)
        return print_state();
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (strcmp(argv[2], endings[i].name) == 0)
            chosen = endings[i].function;
    if (strcmp(argv[1], "16") == 0)
        return pmode_run16(chosen);
    if (strcmp(argv[1], "ring3") == 0)
        return pmode_run(in_ring3);
    return pmode_run(strcmp(argv[1], "v86") == 0 ? in_v86 : chosen);
}
