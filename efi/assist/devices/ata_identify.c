/* The 256 words of IDENTIFY DEVICE and IDENTIFY PACKET DEVICE. */
#include "assist/devices/ata_protocol.h"

#include "numbers.h"
#include "text/bytes.h"
#include "text/checksum.h"

enum word {
    CONFIGURATION = 0,
    CYLINDERS = 1,
    HEADS = 3,
    SECTORS_PER_TRACK = 6,
    SERIAL_NUMBER = 10,
    REVISION = 23,
    MODEL = 27,
    MOST_MULTIPLE = 47,
    CAPABILITIES = 49,
    PIO_TIMING = 51,
    VALIDITY = 53,
    CURRENT_GEOMETRY = 54,
    CURRENT_CAPACITY = 57,
    CURRENT_MULTIPLE = 59,
    LBA28_SECTORS = 60,
    MULTIWORD_MODES = 63,
    PIO_MODES = 64,
    DMA_CYCLE_TIME = 65,
    BEST_DMA_CYCLE_TIME = 66,
    CYCLE_TIME = 67,
    CYCLE_TIME_IORDY = 68,
    MAJOR_VERSION = 80,
    SUPPORTED = 82, /* three words */
    ENABLED = 85,   /* likewise */
    ULTRA_MODES = 88,
    LBA48_SECTORS = 100,
    INTEGRITY = 255,
};

#define SERIAL_NUMBER_WORDS 10
#define REVISION_WORDS      4
#define MODEL_WORDS         20

#define FIXED_DISK             0x0040
#define PACKET_CDROM           0x85c0 /* removable, takes 12 bytes, and asks for them at once */
#define MULTIPLE_MARK          0x8000
#define MULTIPLE_VALID         0x0100
#define HAS_LBA_AND_IORDY      0x0a00
#define HAS_DMA                0x0100
#define DMA_MODES_0_TO_2       0x0007
#define DMA_MODE_0_SELECTED    0x0100
#define MULTIWORD2_NANOSECONDS 120
#define ULTRA_VALID            0x0004
#define PIO_MODE_2             0x0200
#define GEOMETRY_VALID         0x0001
#define TIMING_VALID           0x0002
#define PIO_MODES_3_AND_4      0x0003
#define PIO4_NANOSECONDS       120
#define ATA_2_TO_6             0x007c
#define POWER_MANAGEMENT       0x0008
#define PACKET_AND_RESET       0x0210
#define LBA48_AND_FLUSHES      0x3400
#define WORD_VALID             0x4000
#define INTEGRITY_SIGNATURE    0xa5

/* Padded with spaces, the first of each pair in the high byte. */
static void put_text(uint16_t *words, unsigned count, const char *text)
{
    for (unsigned i = 0; i < 2 * count; i++)
        ((char *)words)[i ^ 1] = *text ? *text++ : ' ';
}

static void put_number(uint16_t *words, unsigned count, uint64_t number)
{
    for (; count--; number >>= 16)
        *words++ = number;
}

static void describe_disk(const struct ata_device *device, uint16_t *words)
{
    struct ata_geometry geometry = ata_default_geometry(&device->image->drive);
    uint64_t sectors = device->image->drive.sectors;

    words[CONFIGURATION] = FIXED_DISK;
    words[CYLINDERS] = geometry.cylinders;
    words[HEADS] = geometry.heads;
    words[SECTORS_PER_TRACK] = geometry.sectors_per_track;
    put_text(words + MODEL, MODEL_WORDS, "Downshift disk");
    words[MOST_MULTIPLE] = MULTIPLE_MARK | ATA_MOST_MULTIPLE;
    words[VALIDITY] |= GEOMETRY_VALID;
    memcpy(words + CURRENT_GEOMETRY, &device->geometry, sizeof(device->geometry));
    put_number(words + CURRENT_CAPACITY, 2, chs_capacity(device->geometry));
    words[CURRENT_MULTIPLE] = MULTIPLE_VALID | device->multiple;
    put_number(words + LBA28_SECTORS, 2, sectors < ATA_LBA28_SECTORS ? sectors : ATA_LBA28_SECTORS);
    words[SUPPORTED + 1] |= words[ENABLED + 1] = LBA48_AND_FLUSHES;
    put_number(words + LBA48_SECTORS, 4, sectors);
}

static void describe_dma(uint8_t mode, uint16_t *words)
{
    words[CAPABILITIES] |= HAS_DMA;
    words[VALIDITY] |= ULTRA_VALID;
    words[MULTIWORD_MODES] = words[ULTRA_MODES] = DMA_MODES_0_TO_2;
    words[mode & ATA_MODE_ULTRA ? ULTRA_MODES : MULTIWORD_MODES] |= DMA_MODE_0_SELECTED
                                                                    << (mode & ATA_MODE_NUMBER);
    words[DMA_CYCLE_TIME] = words[BEST_DMA_CYCLE_TIME] = MULTIWORD2_NANOSECONDS;
}

void ata_identify(const struct ata_device *device, uint16_t *words)
{
    const char serial_number[] = {'D', 'S', 'A' + device->image->slot, 0};

    memset(words, 0, SECTOR_SIZE);
    put_text(words + SERIAL_NUMBER, SERIAL_NUMBER_WORDS, serial_number);
    put_text(words + REVISION, REVISION_WORDS, "1");
    words[CAPABILITIES] = HAS_LBA_AND_IORDY;
    words[PIO_TIMING] = PIO_MODE_2;
    words[VALIDITY] = TIMING_VALID;
    words[PIO_MODES] = PIO_MODES_3_AND_4;
    words[CYCLE_TIME] = words[CYCLE_TIME_IORDY] = PIO4_NANOSECONDS;
    words[MAJOR_VERSION] = ATA_2_TO_6;
    words[SUPPORTED] = words[ENABLED] = POWER_MANAGEMENT;
    words[SUPPORTED + 1] = words[SUPPORTED + 2] = words[ENABLED + 2] = WORD_VALID;
    if (device->dma_mode)
        describe_dma(device->dma_mode, words);
    if (is_packet_device(device)) {
        words[CONFIGURATION] = PACKET_CDROM;
        put_text(words + MODEL, MODEL_WORDS, "Downshift CD-ROM");
        words[SUPPORTED] = words[ENABLED] |= PACKET_AND_RESET;
    } else {
        describe_disk(device, words);
    }

    words[INTEGRITY] = INTEGRITY_SIGNATURE;
    words[INTEGRITY] |= checksum(words, SECTOR_SIZE) << BYTE_BITS;
}
