/* Floppies, with the DMA channel and the CMOS byte that go with their controller. */
#include <hw/rtc.h>

#include "assist/board/alarms.h"
#include "assist/board/images.h"
#include "assist/board/isa_dma.h"
#include "assist/board/ports.h"
#include "assist/devices/fdc.h"
#include "assist/devices/floppy_cmos.h"
#include "resident/notices.h"

/* Drivers send a command and only then get ready for its interrupt: no drive was ever faster. */
#define INTERRUPT_DELAY NANOSECONDS_PER_MILLISECOND
#define BYTE_DELAY      (16 * NANOSECONDS_PER_MICROSECOND)

static struct fdc fdc;
static uint16_t first_port;
static bool is_interrupt_held;
static struct floppy_cmos cmos = {.read = cmos_read, .write = cmos_write};
static uint8_t cmos_index;

static void release_interrupt(void)
{
    if (is_interrupt_held)
        controller_irq_set(FDC_IRQ, true);
    is_interrupt_held = false;
}

/* A driver that polls its way to the result has had the interrupt by then. */
static void set_interrupt(unsigned irq, bool level)
{
    static struct alarm alarm = {.ring = release_interrupt};

    if (level) {
        is_interrupt_held = true;
        alarm_set(&alarm,
                  board_time() + (fdc.phase == FDC_EXECUTING ? BYTE_DELAY : INTERRUPT_DELAY));
    } else {
        alarm_cancel(&alarm);
        release_interrupt();
        controller_irq_set(irq, false);
    }
}

static uint8_t read_fdc(uint16_t port)
{
    return fdc_read(&fdc, port - first_port);
}

static void write_fdc(uint16_t port, uint8_t value)
{
    fdc_write(&fdc, port - first_port, value);
    /* A reset's interrupt needs no drive, and must not be taken for the next command's. */
    if (port - first_port != FDC_FIFO && fdc.drives[0].seek_status == FDC_ST0_POLLED)
        release_interrupt();
}

static void run_fdc(void)
{
    fdc_run(&fdc);
}

static uint8_t read_cmos(uint16_t port)
{
    return port == CMOS_DATA ? floppy_cmos_read(&cmos, cmos_index) : inb(port);
}

static void write_cmos(uint16_t port, uint8_t value)
{
    if (port == CMOS_DATA)
        floppy_cmos_write(&cmos, cmos_index, value);
    else
        outb(port, cmos_index = value);
}

static bool is_needed(const struct plan *plan)
{
    const struct disk_image *image = image_after(plan, DRIVE_FLOPPY, NULL);

    if (!image)
        return false;
    first_port = inb(FDC_PRIMARY + FDC_MSR) == PORT_FLOATING ? FDC_PRIMARY : FDC_SECONDARY;

    bool is_free = inb(first_port + FDC_MSR) == PORT_FLOATING;
    if (is_free && first_port != FDC_PRIMARY)
        announce("assist: the machine has a floppy controller, so the images' is at %Xh",
                 first_port);
    for (unsigned unit = 0; image; image = image_after(plan, DRIVE_FLOPPY, image)) {
        if (is_free && unit < FDC_DRIVES)
            fdc.drives[unit++].image = image;
        else
            image_announce_absence(image, "no floppy controller has room");
    }
    if (is_free)
        isa_dma_survey();
    return is_free;
}

static uint8_t type_of(const struct fdc_drive *drive)
{
    return drive->image ? drive->image->drive.floppy_type : 0;
}

static void start(__attribute__((unused)) struct handoff *handoff, void *memory)
{
    static const struct port_device cmos_ports = {CMOS_INDEX, CMOS_DATA, .read = read_cmos,
                                                  .write = write_cmos};
    static struct port_device low_ports, last_port;

    fdc.buffer = memory;
    low_ports = last_port = (struct port_device){first_port + FDC_DOR, first_port + FDC_FIFO,
                                                 .read = read_fdc, .write = write_fdc};
    last_port.first = last_port.last = first_port + FDC_DIR;
    ports_claim(&low_ports);
    ports_claim(&last_port);
    if (first_port == FDC_PRIMARY) {
        cmos.types = type_of(&fdc.drives[0]) << 4 | type_of(&fdc.drives[1]);
        ports_claim(&cmos_ports);
    }

    controller_irq_start(FDC_IRQ);
    is_interrupt_held = false;
    fdc.interrupt = (struct irq_output){.set = set_interrupt, .irq = FDC_IRQ};
    fdc.dma = isa_dma_start(DMA_FLOPPY_CHANNEL);
    fdc_power_on(&fdc);
    isa_dma_after_write(run_fdc);
}

/* The port between the two ranges is an IDE channel's. */
static void describe(struct description *description,
                     __attribute__((unused)) const struct machine *real)
{
    description_add(description,
                    (struct isa_device){
                        PNP_FLOPPY_CONTROLLER,
                        {{first_port + FDC_DOR, FDC_FIFO - FDC_DOR + 1}, {first_port + FDC_DIR, 1}},
                        FDC_IRQ,
                        DMA_FLOPPY_CHANNEL});
}

const struct part floppy_part = {is_needed, FDC_BUFFER_SIZE, start, describe};
