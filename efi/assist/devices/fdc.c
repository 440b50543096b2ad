/* The registers, the phases of a command, and the commands that move no data. */
#include <x86/io.h>

#include "assist/devices/fdc_phases.h"
#include "text/bytes.h"

#define VERSION_82077 0x90
#define RATE_BITS     0x03
#define TDR_BITS      0x03

#define SEEK_RELATIVE 0x80
#define SEEK_INWARDS  0x40
#define LOCK_SETS     0x80
#define LOCK_ANSWER   0x10

#define CONFIGURE_EFIFO        0x20 /* set, it disables the FIFO */
#define CONFIGURE_LOCKED_BITS  0x2f
#define PERPENDICULAR_OW       0x80
#define PERPENDICULAR_DRIVES   0x3c
#define PERPENDICULAR_GAP_GATE 0x03

/* In bytes. A command that is not here is invalid. */
static const uint8_t command_sizes[FDC_COMMANDS] = {
    [FDC_READ_TRACK] = 9,
    [FDC_SPECIFY] = 3,
    [FDC_SENSE_DRIVE_STATUS] = 2,
    [FDC_WRITE_DATA] = 9,
    [FDC_READ_DATA] = 9,
    [FDC_RECALIBRATE] = 2,
    [FDC_SENSE_INTERRUPT] = 1,
    [FDC_READ_ID] = 2,
    [FDC_FORMAT_TRACK] = 6,
    [FDC_DUMPREG] = 1,
    [FDC_SEEK] = 3,
    [FDC_VERSION] = 1,
    [FDC_PERPENDICULAR_MODE] = 2,
    [FDC_CONFIGURE] = 4,
    [FDC_LOCK] = 1,
    [FDC_VERIFY] = 9,
};

void fdc_set_interrupt(struct fdc *fdc, bool pending)
{
    fdc->interrupt_pending = pending;
    irq_output_set(&fdc->interrupt, pending && fdc->dor & FDC_DOR_DMA_GATE);
}

void fdc_give_result(struct fdc *fdc, uint8_t size)
{
    fdc->phase = FDC_GIVING_RESULT;
    fdc->result_size = size;
    fdc->result_position = 0;
}

static void answer(struct fdc *fdc, uint8_t byte)
{
    fdc->result[0] = byte;
    fdc_give_result(fdc, 1);
}

static void enter_reset(struct fdc *fdc)
{
    fdc->phase = FDC_TAKING_COMMAND;
    fdc->command_size = 0;
    fdc->perpendicular &= PERPENDICULAR_DRIVES;
    fdc->configured[0] &= CONFIGURE_LOCKED_BITS;
    if (!fdc->is_locked) {
        fdc->configured[0] = CONFIGURE_EFIFO;
        fdc->configured[1] = 0;
    }
    fdc_set_interrupt(fdc, false);
}

/* It polls the drives, and takes each for one that has just become ready. */
static void leave_reset(struct fdc *fdc)
{
    for (unsigned i = 0; i < FDC_DRIVES; i++) {
        fdc->drives[i].cylinder = 0;
        fdc->drives[i].seek_status = FDC_ST0_POLLED | i;
    }
    fdc_set_interrupt(fdc, true);
}

void fdc_power_on(struct fdc *fdc)
{
    for (unsigned i = 0; i < FDC_DRIVES; i++)
        fdc->drives[i] = (struct fdc_drive){.image = fdc->drives[i].image};
    fdc->dor = FDC_DOR_NOT_RESET | FDC_DOR_DMA_GATE;
    fdc->data_rate = fdc->drives[0].image ? fdc_rate_of(fdc->drives[0].image) : FDC_250_KBPS;
    fdc->specified[1] = fdc->perpendicular = fdc->is_locked = 0;
    enter_reset(fdc);
}

/* Drivers that sense only the first drive after a reset rely on this to drop the other three. */
static void end_seek(struct fdc *fdc, uint8_t cylinder, uint8_t trouble)
{
    struct fdc_drive *drive = fdc_named_drive(fdc);

    for (unsigned i = 0; i < FDC_DRIVES; i++)
        if (!(fdc->drives[i].seek_status & FDC_ST0_SE))
            fdc->drives[i].seek_status = 0;
    drive->cylinder = cylinder;
    drive->seek_status = FDC_ST0_SE | trouble | (fdc->unit & FDC_DS);
    fdc_set_interrupt(fdc, false);
    fdc_set_interrupt(fdc, true);
}

static void seek(struct fdc *fdc)
{
    uint8_t present = fdc_named_drive(fdc)->cylinder, number = fdc->command[2];

    if (!(fdc->opcode & SEEK_RELATIVE))
        end_seek(fdc, number, 0);
    else if (fdc->opcode & SEEK_INWARDS)
        end_seek(fdc, present + number, 0);
    else if (number <= present)
        end_seek(fdc, present - number, 0);
    else
        end_seek(fdc, 0, FDC_ST0_ABNORMAL | FDC_ST0_EC);
}

static void sense_interrupt(struct fdc *fdc)
{
    fdc_set_interrupt(fdc, false);
    for (struct fdc_drive *drive = fdc->drives; drive < fdc->drives + FDC_DRIVES; drive++) {
        if (drive->seek_status) {
            fdc->result[0] = drive->seek_status;
            fdc->result[1] = drive->cylinder;
            drive->seek_status = 0;
            fdc_give_result(fdc, 2);
            return;
        }
    }
    answer(fdc, FDC_ST0_INVALID);
}

static void dump_registers(struct fdc *fdc)
{
    for (unsigned i = 0; i < FDC_DRIVES; i++)
        fdc->result[i] = fdc->drives[i].cylinder;
    memcpy(fdc->result + 4, fdc->specified, sizeof(fdc->specified));
    fdc->result[6] = fdc->last_eot;
    fdc->result[7] = (fdc->is_locked ? LOCK_SETS : 0) | fdc->perpendicular;
    memcpy(fdc->result + 8, fdc->configured, sizeof(fdc->configured));
    fdc_give_result(fdc, sizeof(fdc->result));
}

static void execute(struct fdc *fdc)
{
    const struct fdc_drive *drive = fdc_named_drive(fdc);
    uint8_t argument = fdc->command[1];

    switch (fdc_command_of(fdc)) {
    case FDC_SPECIFY:
        memcpy(fdc->specified, fdc->command + 1, sizeof(fdc->specified));
        break;
    case FDC_SENSE_DRIVE_STATUS:
        answer(fdc, FDC_ST3_ALWAYS | (argument & (FDC_HDS | FDC_DS)) |
                        (drive->image && !drive->cylinder ? FDC_ST3_T0 : 0) |
                        (drive->image && drive->image->drive.read_only ? FDC_ST3_WP : 0));
        break;
    case FDC_RECALIBRATE:
        end_seek(fdc, 0, drive->image ? 0 : FDC_ST0_ABNORMAL | FDC_ST0_EC);
        break;
    case FDC_SEEK:
        seek(fdc);
        break;
    case FDC_SENSE_INTERRUPT:
        sense_interrupt(fdc);
        break;
    case FDC_DUMPREG:
        dump_registers(fdc);
        break;
    case FDC_VERSION:
        answer(fdc, VERSION_82077);
        break;
    case FDC_PERPENDICULAR_MODE:
        fdc->perpendicular =
            ((argument & PERPENDICULAR_OW ? argument : fdc->perpendicular) & PERPENDICULAR_DRIVES) |
            (argument & PERPENDICULAR_GAP_GATE);
        break;
    case FDC_CONFIGURE:
        memcpy(fdc->configured, fdc->command + 2, sizeof(fdc->configured));
        break;
    case FDC_LOCK:
        fdc->is_locked = fdc->opcode & LOCK_SETS;
        answer(fdc, fdc->is_locked ? LOCK_ANSWER : 0);
        break;
    default:
        fdc_start_transfer(fdc);
    }
}

static bool moves_bytes(const struct fdc *fdc)
{
    return fdc->phase == FDC_EXECUTING && !fdc_uses_dma(fdc);
}

static void write_fifo(struct fdc *fdc, uint8_t value)
{
    if (moves_bytes(fdc) && !fdc_sends_data(fdc)) {
        fdc->buffer[fdc->position] = value;
        fdc_byte_moved(fdc);
    } else if (fdc->phase == FDC_TAKING_COMMAND && fdc->dor & FDC_DOR_NOT_RESET) {
        fdc->command[fdc->command_size++] = value;

        uint8_t size = command_sizes[fdc_command_of(fdc)];
        if (fdc->command_size < size)
            return;
        fdc->command_size = 0;
        if (size)
            execute(fdc);
        else
            answer(fdc, FDC_ST0_INVALID);
    }
}

static uint8_t read_fifo(struct fdc *fdc)
{
    uint8_t value = 0;

    if (moves_bytes(fdc) && fdc_sends_data(fdc)) {
        value = fdc->buffer[fdc->position];
        fdc_byte_moved(fdc);
    } else if (fdc->phase == FDC_GIVING_RESULT) {
        fdc_set_interrupt(fdc, false);
        value = fdc->result[fdc->result_position++];
        if (fdc->result_position == fdc->result_size)
            fdc->phase = FDC_TAKING_COMMAND;
    }
    return value;
}

static uint8_t main_status(const struct fdc *fdc)
{
    if (!(fdc->dor & FDC_DOR_NOT_RESET))
        return 0;
    if (fdc->phase == FDC_TAKING_COMMAND)
        return FDC_MSR_RQM | (fdc->command_size ? FDC_MSR_CMD_BSY : 0);
    if (fdc->phase == FDC_GIVING_RESULT)
        return FDC_MSR_RQM | FDC_MSR_DIO | FDC_MSR_CMD_BSY;
    if (fdc_uses_dma(fdc))
        return FDC_MSR_CMD_BSY;
    return FDC_MSR_RQM | FDC_MSR_NON_DMA | FDC_MSR_CMD_BSY |
           (fdc_sends_data(fdc) ? FDC_MSR_DIO : 0);
}

uint8_t fdc_read(struct fdc *fdc, enum fdc_register which)
{
    switch (which) {
    case FDC_DOR:
        return fdc->dor;
    case FDC_TDR:
        return fdc->tdr;
    case FDC_MSR:
        return main_status(fdc);
    case FDC_FIFO:
        return read_fifo(fdc);
    case FDC_DIR:
        return 0; /* the disk has not changed */
    default:
        return PORT_FLOATING;
    }
}

static void write_dor(struct fdc *fdc, uint8_t value)
{
    bool was_reset = !(fdc->dor & FDC_DOR_NOT_RESET);

    fdc->dor = value;
    if (!(value & FDC_DOR_NOT_RESET))
        enter_reset(fdc);
    else if (was_reset)
        leave_reset(fdc);
    fdc_set_interrupt(fdc, fdc->interrupt_pending);
    fdc_run(fdc);
}

void fdc_write(struct fdc *fdc, enum fdc_register which, uint8_t value)
{
    if (which == FDC_DOR)
        write_dor(fdc, value);
    else if (which == FDC_TDR)
        fdc->tdr = value & TDR_BITS;
    else if (which == FDC_FIFO)
        write_fifo(fdc, value);
    else if (which == FDC_DSR || which == FDC_CCR)
        fdc->data_rate = value & RATE_BITS;

    if (which == FDC_DSR && value & FDC_DSR_RESET && fdc->dor & FDC_DOR_NOT_RESET) {
        enter_reset(fdc);
        leave_reset(fdc);
    }
}
