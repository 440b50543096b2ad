/*
 * The host must take every interrupt to get at its own. So it keeps the real 8259s, ends each
 * request there at once, and repeats it on a model, where the guest's masks and priorities hold.
 */
#include "assist/board/irqs.h"

#include "assist/board/apic.h"
#include "assist/board/pci_irqs.h"
#include "assist/board/ports.h"
#include "assist/devices/i8259.h"
#include "resident/chips/io_apic.h"

#define REAL_VECTORS 0xe0
#define ALWAYS_EDGE  (1 << IRQ_TIMER | 1 << IRQ_KEYBOARD | 1 << IRQ_RTC | 1 << IRQ_FPU)
/* As many as the fastest usual timer makes during the longest painting. */
#define MOST_OWED_TICKS 1000

static const struct machine *real;
static struct i8259 pics;
static struct irq_watch watches[IRQ_COUNT];
static uint8_t apic_vectors[IRQ_COUNT]; /* where each line last went through the I/O APIC */
static uint16_t levels;                 /* of the stand-ins' lines */
static uint16_t held;                   /* real lines that stay masked until the guest is done */
static unsigned owed_ticks;

static void pulse(unsigned irq)
{
    i8259_set_line(&pics, irq, false);
    i8259_set_line(&pics, irq, true);
}

/* A level-triggered line would come straight back while its device is still waiting. */
static void hold(uint16_t lines)
{
    if (lines != held)
        pic_set_masks(held = lines);
}

static void note_changes(uint16_t ended)
{
    hold(held & (i8259_requests(&pics) | i8259_in_service(&pics)));
    if (ended & 1 << IRQ_TIMER && owed_ticks && !(i8259_requests(&pics) & 1 << IRQ_TIMER)) {
        owed_ticks--;
        pulse(IRQ_TIMER);
    }
    for (unsigned irq = 0; ended >> irq; irq++)
        if (ended >> irq & 1 && watches[irq].on_end)
            watches[irq].on_end();
}

static uint8_t read_port(uint16_t port)
{
    return i8259_read(&pics, port);
}

static void write_port(uint16_t port, uint8_t value)
{
    uint16_t serving = i8259_in_service(&pics), masks = i8259_masks(&pics);

    i8259_write(&pics, port, value);
    note_changes(serving & ~i8259_in_service(&pics));
    masks &= ~i8259_masks(&pics);
    for (unsigned irq = 0; masks >> irq; irq++)
        if (masks >> irq & 1 && watches[irq].on_unmask)
            watches[irq].on_unmask();
}

bool irqs_interrupt(void)
{
    return i8259_interrupts(&pics);
}

uint8_t irqs_acknowledge(void)
{
    uint16_t requests = i8259_requests(&pics);
    uint8_t vector = i8259_acknowledge(&pics);

    /* With automatic EOI, this was the end too. */
    note_changes(requests & ~i8259_requests(&pics) & ~i8259_in_service(&pics));
    return vector;
}

/* 0 if the guest has not routed the line there. */
static uint8_t io_apic_vector(unsigned irq)
{
    return io_apic_vector_of(&real->acpi, irq);
}

void irq_set(unsigned irq, bool level)
{
    bool rises = level && !(levels >> irq & 1);

    levels = (levels & ~(1 << irq)) | level << irq;
    if (rises)
        pulse(irq);
    else if (!level)
        i8259_set_line(&pics, irq, false);
    /* Whichever processor the entry names, only this one can reach the stand-in. */
    if (rises && (apic_vectors[irq] = io_apic_vector(irq)))
        guest_apic_request(apic_vectors[irq]);
}

static bool passes_8259s(unsigned irq)
{
    return !(i8259_masks(&pics) >> irq & 1) && guest_apic_passes_8259s();
}

bool irq_is_waiting(unsigned irq)
{
    return apic_vectors[irq] ? guest_apic_has_request(apic_vectors[irq])
                             : i8259_requests(&pics) >> irq & 1;
}

bool irq_is_in_service(unsigned irq)
{
    return i8259_in_service(&pics) >> irq & 1;
}

bool irq_is_masked(unsigned irq)
{
    return !passes_8259s(irq) && !io_apic_vector(irq);
}

void irq_watch(unsigned irq, struct irq_watch watch)
{
    watches[irq] = watch;
}

void irq_withdraw(unsigned irq)
{
    i8259_set_line(&pics, irq, false);
}

void irqs_note_apic_eoi(uint8_t vector)
{
    for (unsigned irq = 0; vector && irq < IRQ_COUNT; irq++)
        if (apic_vectors[irq] == vector && watches[irq].on_end)
            watches[irq].on_end();
}

static bool is_level_triggered(unsigned irq)
{
    return !(ALWAYS_EDGE >> irq & 1) && inb(PIC_ELCR + irq / PIC_LINES) >> irq % PIC_LINES & 1;
}

bool irqs_take_real(uint8_t vector, bool host_was_busy)
{
    unsigned irq = vector - REAL_VECTORS;
    uint16_t port = irq < PIC_LINES ? PIC_MASTER_COMMAND : PIC_SLAVE_COMMAND;

    if (irq >= IRQ_COUNT || !real->hardware.has_pic)
        return false;
    if (!(inb(port) >> irq % PIC_LINES & 1)) {
        /* The master cannot know that the slave's was spurious. */
        if (irq == IRQ_SPURIOUS_SLAVE)
            pic_end_of_interrupt(IRQ_CASCADE);
        return false;
    }

    if (is_level_triggered(irq)) {
        hold(held | 1 << irq);
        pci_irqs_note_real(irq);
    }
    if (irq == IRQ_TIMER && host_was_busy && irq_is_waiting(irq) && passes_8259s(irq))
        owed_ticks += owed_ticks < MOST_OWED_TICKS;
    pulse(irq);
    pic_end_of_interrupt(irq);
    return true;
}

void irqs_start(const struct machine *machine)
{
    static const struct port_device master = {PIC_MASTER_COMMAND, PIC_MASTER_DATA,
                                              .read = read_port, write_port};
    static const struct port_device slave = {PIC_SLAVE_COMMAND, PIC_SLAVE_DATA, .read = read_port,
                                             write_port};

    real = machine;
    levels = held = owed_ticks = 0;
    i8259_reset(&pics, PIC_MASK_ALL & ~(1 << IRQ_TIMER | 1 << IRQ_CASCADE));
    ports_claim(&master);
    ports_claim(&slave);
    pic_program(REAL_VECTORS, REAL_VECTORS + PIC_LINES, held);
    outb(PIC_MASTER_COMMAND, PIC_READ_ISR);
    outb(PIC_SLAVE_COMMAND, PIC_READ_ISR);
}
