/*
 * Virtual-8086 mode runs real-mode code in ring 3. Its interrupts go to the IDT, and a monitor in
 * ring 0 reflects them to the real-mode handlers. The monitor is legacy/pmode/protected/v86.c.
 */
#include <pmode/check.h>

#define GUEST_VECTOR 0x60
#define ANSWER       86
#define TICKS        2

/* A real-mode interrupt handler, which doubles AX. */
extern const char doubler[];
__asm__(".pushsection .text; .code16\n"
        "doubler: addw %ax, %ax; iret\n"
        ".code32; .popsection");

static void reflect_software_interrupt(void)
{
    struct far_pointer kept = real_vector(GUEST_VECTOR);
    struct real_registers registers = {.ax = ANSWER / 2};

    real_set_vector(GUEST_VECTOR, (struct far_pointer){.segment = program_segment(),
                                                       .offset = (uintptr_t)doubler});
    real_interrupt(GUEST_VECTOR, &registers);
    real_set_vector(GUEST_VECTOR, kept);
    check(registers.ax == ANSWER, "int 60h reached its real-mode handler: AX=%u", registers.ax);
}

static uint32_t bios_ticks(void)
{
    return far_read32(BDA_SEGMENT, offsetof(struct bda, ticks));
}

/* Even this function's printing is reflected: to DOS, and from there to the BIOS. */
static int guest(void)
{
    check(cpu_mode() == MODE_V86, "segments are paragraphs, yet SMSW gives %04X, with PE set",
          read_machine_status());
    reflect_software_interrupt();
    check_fault("reading CR0", TRY("movl %%cr0, %%eax"), EXC_GP, 0);
    check_fault_if_enforced("an offset past 64 KiB", TRY("movb (%%edx), %%al", .edx = 0x10000),
                            EXC_GP, 0);

    if (machine_info()->clock != DOWNSHIFT_CLOCK_NONE) {
        uint32_t start = bios_ticks();
        while (bios_ticks() - start < TICKS)
            halt();
    }
    return ANSWER;
}

static int monitor(void)
{
    struct v86_counts counts;

    check_heading("the guest");
    int result = v86_run(guest, &counts);

    check_heading("the monitor");
    check(result == ANSWER && cpu_mode() == MODE_PROTECTED32, "the guest returned %d", result);
    check(counts.software_interrupts > 0, "%u software interrupts were reflected",
          counts.software_interrupts);
    if (machine_info()->clock == DOWNSHIFT_CLOCK_NONE)
        check_skip("this machine has no timer");
    else
        check(counts.hardware_interrupts >= TICKS && counts.halts > 0,
              "%u IRQs were reflected, and the BIOS counted its ticks over %u HLTs",
              counts.hardware_interrupts, counts.halts);
    return check_summary();
}

int main(void)
{
    return pmode_run(monitor);
}
