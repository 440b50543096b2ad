/* The 8259, shown with the timer: a request waits while its line is masked or still in service. */
#include <pmode/check.h>

#define TIMER_BIT (1 << IRQ_TIMER)
/* Reads of a port. Even at an emulator's speed they outlast many ticks. */
#define PATIENCE 50000000

static volatile uint32_t ticks, tick_vector;

/* Installed with interrupt_set(), so nobody sends the EOI for it. */
static void count_tick(struct interrupt_frame *frame)
{
    ticks++;
    tick_vector = frame->vector;
}

static bool timer_requests(void)
{
    outb(PIC_MASTER_COMMAND, PIC_READ_IRR);
    for (uint32_t tries = 0; tries < PATIENCE; tries++)
        if (inb(PIC_MASTER_COMMAND) & TIMER_BIT)
            return true;
    return false;
}

static void masks_and_eoi(void)
{
    check_heading("the mask");
    interrupt_set(IRQ_MASTER_VECTOR + IRQ_TIMER, count_tick);
    enable_interrupts();
    bool requests = timer_requests();
    check(requests && ticks == 0, "masked, the timer waits in the request register");
    pic_set_masks(pic_masks() & ~TIMER_BIT);
    bool arrived = irq_wait(&ticks, 1);
    check(arrived && tick_vector == IRQ_MASTER_VECTOR, "unmasked, it arrives on vector %02Xh",
          tick_vector);

    check_heading("the end of interrupt");
    requests = timer_requests();
    check(requests && ticks == 1 && pic_in_service() == TIMER_BIT,
          "without an EOI the next tick waits: in service %04X", pic_in_service());
    pic_end_of_interrupt(IRQ_TIMER);
    check(irq_wait(&ticks, 2), "the EOI lets it in");
}

/* IRQ0 is still in service here. An EOI for a spurious interrupt would end it by mistake. */
static void spurious_interrupts(void)
{
    check_heading("a spurious IRQ7 has no in-service bit, just like this INT");
    uint32_t before = irq_spurious_count();
    __asm__ volatile("int %0" : : "i"(IRQ_MASTER_VECTOR + IRQ_SPURIOUS_MASTER) : "memory");
    check(irq_spurious_count() == before + 1 && pic_in_service() == TIMER_BIT && ticks == 2,
          "the library sees that, and sends no EOI");
}

static int lesson(void)
{
    if (machine_info()->has_pic && machine_info()->clock <= DOWNSHIFT_CLOCK_HPET) {
        irq_start();
        masks_and_eoi();
        spurious_interrupts();
    } else {
        check_skip("this machine has no timer that goes through an 8259");
    }
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
