/* Looks for a hypervisor wherever one has to interfere. The values are the manuals'.
 */
#include <hw/apic.h>
#include <hw/pit.h>
#include <hw/ps2.h>
#include <pmode/check.h>

#define TICK_VECTOR  0x61
#define SELF_VECTOR  0x52
#define TO_SELF      0x40000
#define SHADOW_TRIES 100
#define DR6_BS       0x4000

static volatile uint32_t count, steps[4], fpu_errors;
/* AMD-V leaves these to the processor: QEMU crashes on both, and Bochs has no FERR# line. */
static bool is_vt_x;

static void apic_put(unsigned offset, uint32_t value)
{
    *(volatile uint32_t *)pointer_to(0xfee00000 + offset) = value;
}

static void control_registers(void)
{
    uint32_t cr0 = read_cr0();

    check(!(cr0 & CR0_NE) && !(read_machine_status() & CR0_NE), "CR0=%08X", cr0);
    write_cr0(cr0 | CR0_NE | CR0_AM);
    check(read_cr0() == (cr0 | CR0_NE | CR0_AM), "with NE and AM, CR0=%08X", read_cr0());
    write_cr0(cr0 | CR0_CD | CR0_NW);
    check(read_cr0() == (cr0 | CR0_CD | CR0_NW), "with CD and NW, CR0=%08X", read_cr0());
    write_cr0(cr0);
    check(read_cr0() == cr0, "without them, CR0=%08X", read_cr0());
    check(read_cr4() == 0, "CR4=%08X", read_cr4());
    if (is_vt_x)
        check_fault("CR4.VMXE", TRY("mov %%eax, %%cr4", .eax = CR4_VMXE), EXC_GP, 0);
    write_cr4(0);

    check(read_msr(MSR_EFER) == 0, "EFER=%08X", (uint32_t)read_msr(MSR_EFER));
    write_msr(MSR_EFER, EFER_NXE | EFER_LME);
    check(read_msr(MSR_EFER) == (EFER_NXE | EFER_LME), "EFER=%08X", (uint32_t)read_msr(MSR_EFER));
    write_msr(MSR_EFER, 0);
    check_fault_if_enforced("a reserved bit of EFER",
                            TRY_AFTER("mov $0xc0000080, %%ecx", "wrmsr", .eax = 1U << 30), EXC_GP,
                            0);
}

static void instructions(void)
{
    check_fault("VMCALL", TRY("vmcall"), EXC_UD, 0);
    check_fault("VMMCALL", TRY("vmmcall"), EXC_UD, 0);
    check_fault("VMXOFF", TRY("vmxoff"), EXC_UD, 0);
    check_fault("VMRUN", TRY("vmrun"), EXC_UD, 0);
    check_fault("CLGI", TRY("clgi"), EXC_UD, 0);
    check_allowed("INVD", TRY_AFTER("wbinvd", "invd"));
    check_allowed("CPUID with prefixes", TRY("push %%ebx; .byte 0x2e, 0x66; cpuid; pop %%ebx"));
    if (!(cpuid(CPUID_FEATURES).ecx & 1 << 26))
        return;
    write_cr4(CR4_OSXSAVE);
    check(cpuid(CPUID_FEATURES).ecx >> 27 & 1, "CPUID shows CR4.OSXSAVE");
    check(TRY_AFTER("xor %%ecx, %%ecx; xsetbv; xor %%eax, %%eax", "xgetbv", .eax = 3)->eax == 3,
          "XSETBV sets XCR0");
    check_fault("XCR0 without the x87", TRY_AFTER("xor %%ecx, %%ecx", "xsetbv"), EXC_GP, 0);
    write_cr4(0);
    check(!(cpuid(CPUID_FEATURES).ecx >> 27 & 1), "and that it is clear again");
}

static void note_step(struct interrupt_frame *frame)
{
    if (read_dr6() & DR6_BS)
        steps[count++] = frame->eip;
    write_dr6(0);
    if (count == 4)
        frame->eflags &= ~FLAG_TF;
}

static void single_steps(void)
{
    uint32_t start;

    count = 0;
    interrupt_set(EXC_DB, note_step);
    __asm__ volatile("mov $1f, %0; xor %%eax, %%eax\n"
                     "pushfl; orl $0x100, (%%esp); popfl\n"
                     "1: cpuid; in $0x21, %%al; mov (%1), %%eax; nop"
                     : "=&S"(start)
                     : "D"(pointer_to(0xfee00000 + APIC_SPURIOUS))
                     : "eax", "ebx", "ecx", "edx", "memory", "cc");
    interrupt_set(EXC_DB, 0);
    check(steps[0] - start == 2 && steps[1] - start == 4 && steps[2] - start == 6 && count == 4,
          "single steps past CPUID, IN and the APIC end at +%u, +%u and +%u", steps[0] - start,
          steps[1] - start, steps[2] - start);
}

static void count_and_end(__attribute__((unused)) struct interrupt_frame *frame)
{
    count++;
    apic_put(APIC_EOI, 0);
}

static void local_apic(void)
{
    count = 0;
    interrupt_set(SELF_VECTOR, count_and_end);
    interrupt_set(TICK_VECTOR, count_and_end);
    apic_put(APIC_TASK_PRIORITY, 0x50);
    apic_put(APIC_COMMAND, TO_SELF | APIC_LEVEL_ASSERT | SELF_VECTOR);
    enable_interrupts();
    for (unsigned i = 0; i < 100; i++)
        apic_read(APIC_VERSION);
    check(!count && apic_read(APIC_REQUESTED + 0x20) == 1 << 0x12, "TPR holds a message back");
    apic_put(APIC_TASK_PRIORITY, 0);
    check(irq_wait(&count, 1), "and lets it in");

    apic_put(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
    apic_put(APIC_LVT_TIMER, APIC_TIMER_PERIODIC | TICK_VECTOR);
    apic_put(APIC_TIMER_INITIAL, 500000);
    for (unsigned i = 0; i < 10; i++)
        halt();
    check(count >= 11, "the APIC's timer ends each HLT");
    apic_put(APIC_LVT_TIMER, APIC_LVT_MASKED);
    apic_put(APIC_TIMER_INITIAL, 0);
    for (unsigned i = 0; i < 100; i++)
        apic_read(APIC_VERSION);
    disable_interrupts();
}

/* Each way: to itself, which the model serves, and by a logical ID, which the real APIC does. */
static void vectors_of_the_host(void)
{
    static const uint8_t vectors[] = {0xf1, 0xfe};

    apic_put(0x0d0, 1 << APIC_ID_SHIFT);
    apic_put(APIC_COMMAND_HIGH, 1 << APIC_ID_SHIFT);
    enable_interrupts();
    for (unsigned i = 0; i < 2 * sizeof(vectors); i++) {
        count = 0;
        interrupt_set(vectors[i / 2], count_and_end);
        /* One that comes just as the host's timer does is lost, so there are a few. */
        for (unsigned tries = 0; tries < (i % 2 ? 5 : 1) && !count; tries++) {
            apic_put(APIC_COMMAND,
                     (i % 2 ? APIC_LOGICAL : TO_SELF) | APIC_LEVEL_ASSERT | vectors[i / 2]);
            for (unsigned turns = 0; turns < 100; turns++)
                apic_read(APIC_VERSION);
        }
        check(count == 1, "vector %02Xh came %u times", vectors[i / 2], count);
    }
    disable_interrupts();
}

static void send_nmi(void)
{
    apic_put(APIC_COMMAND_HIGH, apic_read(APIC_ID));
    apic_put(APIC_COMMAND, APIC_DELIVER_NMI | APIC_LEVEL_ASSERT);
    for (unsigned i = 0; i < 20; i++)
        apic_read(APIC_VERSION);
}

static void send_more_nmis(struct interrupt_frame *frame)
{
    steps[count++ % 4] = frame->eip;
    for (unsigned i = 0; i < 3 && count == 1; i++)
        send_nmi();
}

static void nmis(void)
{
    count = 0;
    write_dr6(0);
    interrupt_set(EXC_NMI, send_more_nmis);
    send_nmi();
    check(count == 2 && steps[0] == steps[1] && !(read_dr6() & DR6_BS),
          "three NMIs in a handler make %u more, at %X after %X", count - 1, steps[1], steps[0]);
}

static void identity(void)
{
    struct cpuid hypervisor = cpuid(0x40000000);
    uint64_t usual = read_msr(0x2ff);

    check(!(cpuid(CPUID_FEATURES).ecx >> 31) && !hypervisor.ebx, "CPUID shows no hypervisor");
    check((cpuid(CPUID_EXT_FEATURES).edx >> 11 & 1) == !is_vt_x, "only AMD has SYSCALL here");
    write_msr(0x2ff, 0);
    check(!read_msr(0x2ff), "the MTRRs can be switched off");
    write_msr(0x2ff, usual);
    check_fault("a memory type that is none", TRY_AFTER("mov $0x2ff, %%ecx", "wrmsr", .eax = 2),
                EXC_GP, 0);
}

static void note_place(struct interrupt_frame *frame)
{
    steps[0] = frame->eip;
    frame->eflags &= ~FLAG_IF;
}

static void shadow_of_sti(void)
{
    uint32_t after;

    irq_set(IRQ_TIMER, note_place);
    /* A second request, so that one at least has come while interrupts were off. */
    for (unsigned requests = 0; requests < 2; requests++) {
        pic_program(IRQ_MASTER_VECTOR, IRQ_SLAVE_VECTOR, pic_masks());
        while (!(inb(PIC_MASTER_COMMAND) & 1 << IRQ_TIMER))
            continue;
    }
    __asm__ volatile("mov $1f, %0; sti; in $0x21, %%al; 1: nop; cli"
                     : "=&r"(after)
                     :
                     : "eax", "memory");
    check(steps[0] == after, "a waiting IRQ comes %d bytes past the instruction after STI",
          steps[0] - after);
    irq_set(IRQ_TIMER, 0);
}

static void note_shadow_and_restart(struct interrupt_frame *frame)
{
    steps[1] += frame->eip == steps[0];
    count_and_end(frame);
    if (count < SHADOW_TRIES)
        apic_put(APIC_TIMER_INITIAL, 200000);
}

static void shadow_of_mov_ss(void)
{
    count = steps[1] = 0;
    interrupt_set(TICK_VECTOR, note_shadow_and_restart);
    apic_put(APIC_LVT_TIMER, TICK_VECTOR);
    apic_put(APIC_TIMER_INITIAL, 1);
    __asm__ volatile("movl $2f, %0; mov %%ss, %%eax; sti; nop\n"
                     "1: mov %%eax, %%ss; 2: cmpl %2, %1; jb 1b; cli"
                     : "=m"(steps[0])
                     : "m"(count), "i"(SHADOW_TRIES)
                     : "eax", "memory", "cc");
    apic_put(APIC_LVT_TIMER, APIC_LVT_MASKED);
    check(!steps[1], "%u of %u interrupts came right after MOV SS", steps[1], count);
}

static void clear_fpu_error(__attribute__((unused)) struct interrupt_frame *frame)
{
    fpu_errors++;
    outb(0xf0, 0);
    __asm__ volatile("fnclex");
}

static void fpu_error_as_irq(void)
{
    static const uint16_t control = 0x037f & ~0x0004;

    irq_set(IRQ_FPU, clear_fpu_error);
    enable_interrupts();
    __asm__ volatile("fninit; fldcw %0; fldz; fld1; fdiv %%st(1), %%st; fwait" : : "m"(control));
    check(irq_wait(&fpu_errors, 1), "with CR0.NE clear, an x87 error is IRQ13");
    disable_interrupts();
    __asm__ volatile("fninit");
}

static int in_protected_mode(void)
{
    control_registers();
    instructions();
    single_steps();
    irq_start();
    local_apic();
    vectors_of_the_host();
    nmis();
    identity();
    shadow_of_mov_ss();
    shadow_of_sti();
    if (is_vt_x)
        fpu_error_as_irq();
    return 0;
}

static void through_8042(uint8_t output)
{
    outb(PS2_COMMAND, PS2_WRITE_OUTPUT_PORT);
    outb(PS2_DATA, output);
}

int main(int count_of_words, __attribute__((unused)) char **words)
{
    is_vt_x = count_of_words > 1;
    through_8042(PS2_OUTPUT_A20_OFF);
    far_write8(0xffff, 0x5f0, far_read8(0, 0x5e0) + 1);
    check(far_read8(0xffff, 0x5f0) == far_read8(0, 0x5e0) && !(inb(0x92) & 2),
          "the 8042 closes A20");
    through_8042(PS2_OUTPUT_A20_ON);
    check(a20_is_on(), "and opens it");
    pmode_run(in_protected_mode);
    return check_summary();
}
