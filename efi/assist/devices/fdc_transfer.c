/* The execution phase. It moves a run of sectors at a time: as many as one track has to give. */
#include "assist/devices/fdc_phases.h"

#include "text/bytes.h"

#define SIZE_CODE_512 2
#define VERIFY_EC     0x80 /* in the second byte: the last one counts the sectors */
#define RESULT_SIZE   7

enum fdc_data_rate fdc_rate_of(const struct disk_image *image)
{
    unsigned sectors = image->drive.sectors_per_track;

    if (sectors <= MOST_DOUBLE_DENSITY)
        return FDC_250_KBPS;
    return sectors <= MOST_HIGH_DENSITY ? FDC_500_KBPS : FDC_1_MBPS;
}

bool fdc_sends_data(const struct fdc *fdc)
{
    return fdc_command_of(fdc) != FDC_WRITE_DATA && fdc_command_of(fdc) != FDC_FORMAT_TRACK;
}

static uint8_t named_head(const struct fdc *fdc)
{
    return fdc->unit & FDC_HDS ? 1 : 0;
}

static void finish(struct fdc *fdc, uint8_t st1)
{
    fdc->result[0] = (st1 ? FDC_ST0_ABNORMAL : 0) | (fdc->has_sought ? FDC_ST0_SE : 0) |
                     (fdc->unit & (FDC_HDS | FDC_DS));
    fdc->result[1] = st1;
    fdc->result[2] = 0;
    memcpy(fdc->result + 3, &fdc->id, sizeof(fdc->id));
    fdc_give_result(fdc, RESULT_SIZE);
    fdc_set_interrupt(fdc, true);
}

/* Whether the head is over a track that can be made out. */
static bool finds_marks(struct fdc *fdc)
{
    const struct fdc_drive *drive = fdc_named_drive(fdc);

    return drive->image && drive->image->drive.sectors_per_track <= FDC_LONGEST_TRACK &&
           fdc->opcode & FDC_COMMAND_MFM && fdc->data_rate == fdc_rate_of(drive->image) &&
           drive->cylinder < drive->image->drive.cylinders &&
           named_head(fdc) < drive->image->drive.heads;
}

static bool is_on_track(struct fdc *fdc, struct sector_id id)
{
    const struct fdc_drive *drive = fdc_named_drive(fdc);

    return id.cylinder == drive->cylinder && id.head == named_head(fdc) && id.sector &&
           id.sector <= drive->image->drive.sectors_per_track && id.size_code == SIZE_CODE_512;
}

/* Between the buffer and the track under the head. Ends the command if that fails. */
static bool move_sectors(struct fdc *fdc, uint8_t first, unsigned count, bool is_write)
{
    const struct fdc_drive *drive = fdc_named_drive(fdc);
    const struct disk_image *image = drive->image;
    uint32_t track = drive->cylinder * image->drive.heads + named_head(fdc);
    uint32_t sector = track * image->drive.sectors_per_track + first - 1;
    enum disk_status status = image_holds(image, sector, count)
                                  ? image->transfer(image, sector, count, fdc->buffer, is_write)
                                  : DISK_SECTOR_NOT_FOUND;

    if (status != DISK_OK)
        finish(fdc, status == DISK_WRITE_PROTECTED ? FDC_ST1_NW : FDC_ST1_DE);
    return status == DISK_OK;
}

static void open_buffer(struct fdc *fdc, uint32_t size)
{
    fdc->phase = FDC_EXECUTING;
    fdc->position = 0;
    fdc->end = size;
    memset(fdc->buffer, 0, size);
}

static void start_run(struct fdc *fdc)
{
    if (!finds_marks(fdc)) {
        finish(fdc, FDC_ST1_MA);
    } else if (!is_on_track(fdc, fdc->id)) {
        finish(fdc, FDC_ST1_ND);
    } else {
        unsigned first = fdc->id.sector,
                 last = fdc_named_drive(fdc)->image->drive.sectors_per_track;

        if (fdc->end_of_track >= first && fdc->end_of_track < last)
            last = fdc->end_of_track;
        open_buffer(fdc, (last - first + 1) * SECTOR_SIZE);
        if (fdc_sends_data(fdc))
            move_sectors(fdc, first, last - first + 1, false);
    }
}

/* The datasheet's "Result Phase Table". Returns false past the end of the cylinder. */
static bool pass_sectors(struct fdc *fdc, unsigned count)
{
    bool both_heads = fdc->opcode & FDC_COMMAND_MT;

    fdc->id.sector += count - 1;
    if (fdc->id.sector++ != fdc->end_of_track)
        return true;
    fdc->id.sector = 1;
    fdc->id.head ^= both_heads;
    if (both_heads && !named_head(fdc)) {
        fdc->unit |= FDC_HDS;
        return true;
    }
    fdc->id.cylinder++;
    return false;
}

/* An image has one layout: the sectors that it has are filled, and any other is refused. */
static void format_track(struct fdc *fdc)
{
    struct sector_id ids[UINT8_MAX];
    unsigned count = fdc->position / sizeof(*ids);

    memcpy(ids, fdc->buffer, count * sizeof(*ids));
    memset(fdc->buffer, fdc->format.filler, SECTOR_SIZE);
    for (unsigned i = 0; i < count; i++) {
        if (!is_on_track(fdc, ids[i])) {
            finish(fdc, FDC_ST1_NW);
            return;
        }
    }
    for (unsigned i = 0; i < count; i++)
        if (!move_sectors(fdc, ids[i].sector, 1, true))
            return;
    finish(fdc, 0);
}

/* A sector that the terminal count cuts short is finished with zeros. */
static void end_run(struct fdc *fdc, bool terminal_count)
{
    unsigned count = (fdc->position + SECTOR_SIZE - 1) / SECTOR_SIZE;

    if (fdc_command_of(fdc) == FDC_FORMAT_TRACK) {
        format_track(fdc);
    } else if (fdc_sends_data(fdc) || move_sectors(fdc, fdc->id.sector, count, true)) {
        bool goes_on = pass_sectors(fdc, count);

        if (goes_on && !terminal_count)
            start_run(fdc);
        else
            finish(fdc, terminal_count || fdc_command_of(fdc) == FDC_VERIFY ? 0 : FDC_ST1_EN);
    }
}

static void verify_run(struct fdc *fdc)
{
    uint32_t wanted = ((uint8_t)(fdc->data_length - 1) + 1) * SECTOR_SIZE;
    bool is_last = fdc->unit & VERIFY_EC && wanted <= fdc->end;

    fdc->position = is_last ? wanted : fdc->end;
    fdc->data_length -= fdc->position / SECTOR_SIZE;
    end_run(fdc, is_last);
}

static void dma_run(struct fdc *fdc)
{
    fdc->position = fdc->end;
    end_run(fdc, dma_transfer(fdc->dma, DMA_FLOPPY_CHANNEL, fdc->buffer, &fdc->position));
}

void fdc_run(struct fdc *fdc)
{
    while (fdc->phase == FDC_EXECUTING) {
        if (fdc_command_of(fdc) == FDC_VERIFY)
            verify_run(fdc);
        else if (fdc_uses_dma(fdc) && fdc->dor & FDC_DOR_DMA_GATE &&
                 dma_is_ready(fdc->dma, DMA_FLOPPY_CHANNEL))
            dma_run(fdc);
        else
            break;
    }
}

void fdc_byte_moved(struct fdc *fdc)
{
    fdc_set_interrupt(fdc, false);
    if (++fdc->position == fdc->end)
        end_run(fdc, false);
    fdc_set_interrupt(fdc, true);
}

static void read_id(struct fdc *fdc)
{
    struct fdc_drive *drive = fdc_named_drive(fdc);

    drive->passed_sector = drive->passed_sector % drive->image->drive.sectors_per_track + 1;
    fdc->id =
        (struct sector_id){drive->cylinder, named_head(fdc), drive->passed_sector, SIZE_CODE_512};
    finish(fdc, 0);
}

void fdc_start_transfer(struct fdc *fdc)
{
    enum fdc_command command = fdc_command_of(fdc);
    struct fdc_drive *drive = fdc_named_drive(fdc);

    fdc_set_interrupt(fdc, false);
    fdc->has_sought = false;
    if (command != FDC_READ_ID && command != FDC_FORMAT_TRACK) {
        /* The seek is always implied: int 13h has moved no head, though its caller may think so. */
        fdc->has_sought = drive->cylinder != fdc->id.cylinder;
        drive->cylinder = fdc->id.cylinder;
        fdc->last_eot = fdc->end_of_track;
        if (command == FDC_READ_TRACK)
            fdc->id.sector = 1;
        start_run(fdc);
    } else if (!finds_marks(fdc)) {
        finish(fdc, FDC_ST1_MA);
    } else if (command == FDC_READ_ID) {
        read_id(fdc);
    } else if (!fdc->format.sectors || fdc->format.size_code != SIZE_CODE_512) {
        finish(fdc, FDC_ST1_NW);
    } else {
        fdc->last_eot = fdc->format.sectors;
        open_buffer(fdc, fdc->format.sectors * sizeof(struct sector_id));
    }
    fdc_run(fdc);
    if (!fdc_uses_dma(fdc))
        fdc_set_interrupt(fdc, true);
}
