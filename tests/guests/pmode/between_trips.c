/* What one trip changes must reach neither real mode nor the next trip. */
#include <pmode/check.h>

#define SOME_PAGE 0x5000

static volatile uint32_t ticks;

static void count_tick(__attribute__((unused)) struct interrupt_frame *frame)
{
    ticks++;
}

/* Without the library's knowledge. */
static int change_registers(void)
{
    uint16_t ldt = gdt_add((struct segment){.type = SEG_LDT});

    __asm__ volatile("lldt %0" : : "r"(ldt) : "memory");
    write_cr3(SOME_PAGE);
    pic_set_masks(~(1 << IRQ_COM2));
    return 0;
}

static int open_port(void)
{
    io_allow(PORT_DELAY, true);
    return 0;
}

static int take_tick(void)
{
    irq_set(IRQ_TIMER, count_tick);
    enable_interrupts();
    return irq_wait(&ticks, 1);
}

static int sleep_through_a_tick(void)
{
    irq_start();
    pic_set_masks(pic_masks() & ~(1 << IRQ_TIMER));
    __asm__ volatile("sti; hlt; cli" ::: "memory");
    return 0;
}

static int port_is_closed(void)
{
    return TRY("inb %%dx, %%al", .edx = PORT_DELAY)->vector == EXC_GP;
}

static int is_fresh(void)
{
    uint16_t ldt;

    __asm__ volatile("sldt %0" : "=r"(ldt));
    return !ldt && pic_masks() == PIC_MASK_ALL && !(cpu_flags() & FLAG_IF) &&
           ring_run(3, port_is_closed);
}

static int a20_is_open(void)
{
    volatile uint8_t *low = pointer_to(0x4f0), *high = pointer_to(0x1004f0);

    *low = ~*high;
    return *low != *high;
}

int main(void)
{
    uint32_t cr3 = read_cr3();
    uint16_t masks = pic_masks();

    check(pmode_run(is_fresh), "the first trip");
    pmode_run(change_registers);
    check(read_cr3() == cr3 && pic_masks() == masks && pmode_run(is_fresh), "registers");
    pmode_run(open_port);
    check(pmode_run(is_fresh), "the I/O bitmap");

    pmode_run(take_tick);
    uint32_t counted = ticks;
    pmode_run(sleep_through_a_tick);
    check(counted && ticks == counted, "IRQ handlers");

    check(a20_set(false) && pmode_run(a20_is_open) && !a20_is_on() && a20_set(true), "A20");
    return check_summary();
}
