/* Offsets into packets and replies are those of the standard's tables. */
#include "assist/devices/atapi_cdrom.h"

#include "text/bytes.h"

enum operation {
    TEST_UNIT_READY = 0x00,
    REQUEST_SENSE = 0x03,
    INQUIRY = 0x12,
    START_STOP_UNIT = 0x1b,
    PREVENT_ALLOW_REMOVAL = 0x1e,
    READ_CAPACITY = 0x25,
    READ_10 = 0x28,
    SEEK = 0x2b,
    READ_SUB_CHANNEL = 0x42,
    READ_TOC = 0x43,
    GET_EVENT_STATUS = 0x4a,
    MODE_SENSE_10 = 0x5a,
    READ_12 = 0xa8,
    SET_CD_SPEED = 0xbb,
    READ_CD = 0xbe,
};

#define SENSE_SIZE      18
#define SENSE_CURRENT   0x70
#define INQUIRY_EVPD    0x01
#define LOEJ_AND_START  0x03
#define EJECT           0x02
#define READ_CD_TYPE    0x1c
#define TYPE_MODE_1     0x08
#define READ_CD_USER    0x10
#define NO_AUDIO_STATUS 0x15

#define TOC_MSF           0x02
#define TOC_TRACKS        0
#define TOC_SESSIONS      1
#define DATA_TRACK        0x14 /* ADR 1, CONTROL 4 */
#define LEAD_OUT          0xaa
#define FRAMES_PER_SECOND 75
#define PREGAP_FRAMES     150

#define PAGE_CODE           0x3f
#define PAGE_ERROR_RECOVERY 0x01
#define PAGE_CAPABILITIES   0x2a
#define PAGE_ALL            0x3f
#define VALUES_CHANGEABLE   1
#define VALUES_SAVED        3
#define MEDIUM_120MM_DATA   0x01

#define EVENT_POLLED     0x01
#define EVENT_MEDIA      4
#define EVENT_NONE       0x80 /* NEA */
#define EVENT_HAS_MEDIUM 0x02

static uint32_t get(const uint8_t *bytes, unsigned size)
{
    uint32_t value = 0;

    while (size--)
        value = value << 8 | *bytes++;
    return value;
}

static void put(uint8_t *bytes, unsigned size, uint32_t value)
{
    for (; size--; value >>= 8)
        bytes[size] = value;
}

static struct cdrom_answer failure(enum sense sense)
{
    return (struct cdrom_answer){.sense = sense};
}

static struct cdrom_answer bytes(uint32_t size, uint32_t room)
{
    return (struct cdrom_answer){.size = size < room ? size : room};
}

/* Most replies begin with the length of their rest, and their packets say how much to send. */
static struct cdrom_answer counted(const uint8_t *packet, uint8_t *reply, const uint8_t *end)
{
    put(reply, 2, end - reply - 2);
    return bytes(end - reply, get(packet + 7, 2));
}

static struct cdrom_answer sectors(const struct disk_image *image, const uint8_t *packet,
                                   uint32_t count)
{
    uint32_t first = get(packet + 2, 4);

    if (!image_holds(image, first, count))
        return failure(SENSE_OUT_OF_RANGE);
    return (struct cdrom_answer){.sector = first, .sectors = count};
}

/* An image has no headers, error correction or sub-channels to give. */
static struct cdrom_answer read_cd(const struct disk_image *image, const uint8_t *packet)
{
    uint8_t type = packet[1] & READ_CD_TYPE;

    if (type && type != TYPE_MODE_1)
        return failure(SENSE_WRONG_TRACK_MODE);
    if (packet[9] & ~READ_CD_USER || packet[10])
        return failure(SENSE_INVALID_FIELD);
    return sectors(image, packet, packet[9] ? get(packet + 6, 3) : 0);
}

/* As a number, or in minutes, seconds and frames. */
static void put_address(uint8_t *to, const uint8_t *packet, uint32_t sector)
{
    uint32_t frames = sector + PREGAP_FRAMES, seconds = frames / FRAMES_PER_SECOND;

    if (packet[1] & TOC_MSF)
        sector = (seconds / 60 < UINT8_MAX ? seconds / 60 : UINT8_MAX) << 16 | seconds % 60 << 8 |
                 frames % FRAMES_PER_SECOND;
    put(to, 4, sector);
}

static uint8_t *put_track(uint8_t *to, const uint8_t *packet, uint8_t track, uint32_t sector)
{
    to[1] = DATA_TRACK;
    to[2] = track;
    put_address(to + 4, packet, sector);
    return to + 8;
}

static struct cdrom_answer read_toc(const struct disk_image *image, const uint8_t *packet,
                                    uint8_t *reply)
{
    /* SFF-8020i has the format in the last byte, MMC in the third. */
    uint8_t format = packet[2] % 16 | packet[9] >> 6, track = format == TOC_TRACKS ? packet[6] : 1;
    uint8_t *end = reply + 4;

    if (format > TOC_SESSIONS || (track > 1 && track != LEAD_OUT))
        return failure(SENSE_INVALID_FIELD);
    reply[2] = reply[3] = 1;
    if (track != LEAD_OUT)
        end = put_track(end, packet, 1, 0);
    if (format == TOC_TRACKS)
        end = put_track(end, packet, LEAD_OUT, image->drive.sectors);
    return counted(packet, reply, end);
}

static struct cdrom_answer mode_sense(const uint8_t *packet, uint8_t *reply)
{
    /* Each has its code and its length first. Five retries; the tray locks; 4x, or 706 kB/s. */
    /* clang-format off */
    static const uint8_t pages[] = {
        PAGE_ERROR_RECOVERY, 6, 0, 5, 0, 0, 0, 0,
        PAGE_CAPABILITIES, 18, 0, 0, 0, 0, 0x21, 0, 0x02, 0xc2, 0, 0, 0, 0, 0x02, 0xc2, 0, 0, 0, 0,
    };
    /* clang-format on */
    uint8_t code = packet[2] & PAGE_CODE, values = packet[2] >> 6;
    uint8_t *first = reply + 8, *end = first;

    if (values == VALUES_SAVED)
        return failure(SENSE_CANNOT_SAVE);
    for (const uint8_t *page = pages; page < pages + sizeof(pages); page += 2 + page[1]) {
        if (code == page[0] || code == PAGE_ALL) {
            memcpy(end, page, values == VALUES_CHANGEABLE ? 2 : 2 + page[1]);
            end += 2 + page[1];
        }
    }
    reply[2] = MEDIUM_120MM_DATA;
    return end == first ? failure(SENSE_INVALID_FIELD) : counted(packet, reply, end);
}

static struct cdrom_answer get_event_status(const uint8_t *packet, uint8_t *reply)
{
    bool of_media = packet[4] & 1 << EVENT_MEDIA;

    if (!(packet[1] & EVENT_POLLED))
        return failure(SENSE_INVALID_FIELD);
    reply[2] = of_media ? EVENT_MEDIA : EVENT_NONE;
    reply[3] = 1 << EVENT_MEDIA;
    reply[5] = EVENT_HAS_MEDIUM;
    return counted(packet, reply, reply + (of_media ? 8 : 4));
}

struct cdrom_answer cdrom_command(const struct disk_image *image, enum sense last,
                                  const uint8_t *packet, uint8_t *reply)
{
    /* A removable CD-ROM device; 31 bytes follow the fifth. Then vendor, product and revision. */
    static const char identity[36] = "\x05\x80\x00\x21\x1f\0\0\0"
                                     "Downshft"
                                     "CD-ROM          "
                                     "1   ";

    memset(reply, 0, CDROM_REPLY_ROOM);
    switch (packet[0]) {
    case TEST_UNIT_READY:
    case PREVENT_ALLOW_REMOVAL:
    case SET_CD_SPEED:
        return bytes(0, 0);
    case START_STOP_UNIT:
        return failure((packet[4] & LOEJ_AND_START) == EJECT ? SENSE_REMOVAL_PREVENTED
                                                             : SENSE_NONE);
    case REQUEST_SENSE:
        reply[0] = SENSE_CURRENT;
        reply[2] = last >> 8;
        reply[7] = SENSE_SIZE - 8;
        reply[12] = last;
        reply[13] = last == SENSE_REMOVAL_PREVENTED ? 2 : 0; /* its qualifier */
        return bytes(SENSE_SIZE, packet[4]);
    case INQUIRY:
        if (packet[1] & INQUIRY_EVPD)
            return failure(SENSE_INVALID_FIELD);
        memcpy(reply, identity, sizeof(identity));
        return bytes(sizeof(identity), get(packet + 3, 2));
    case READ_CAPACITY:
        put(reply, 4, image->drive.sectors - 1);
        put(reply + 4, 4, CD_SECTOR_SIZE);
        return bytes(8, 8);
    case SEEK:
        return failure(sectors(image, packet, 1).sense);
    case READ_10:
        return sectors(image, packet, get(packet + 7, 2));
    case READ_12:
        return sectors(image, packet, get(packet + 6, 4));
    case READ_CD:
        return read_cd(image, packet);
    case READ_SUB_CHANNEL:
        reply[1] = NO_AUDIO_STATUS;
        return bytes(4, get(packet + 7, 2));
    case READ_TOC:
        return read_toc(image, packet, reply);
    case GET_EVENT_STATUS:
        return get_event_status(packet, reply);
    case MODE_SENSE_10:
        return mode_sense(packet, reply);
    default:
        return failure(SENSE_INVALID_COMMAND);
    }
}
