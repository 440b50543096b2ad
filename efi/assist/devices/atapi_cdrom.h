/* A CD-ROM drive's commands, after SFF-8020i and MMC. Its disc has one data track, and stays in. */
#pragma once

#include "assist/devices/disk_image.h"

/* The sense key above the additional sense code. */
enum sense {
    SENSE_NONE,
    SENSE_READ_ERROR = 0x0311,
    SENSE_INVALID_COMMAND = 0x0520,
    SENSE_OUT_OF_RANGE = 0x0521,
    SENSE_INVALID_FIELD = 0x0524,
    SENSE_CANNOT_SAVE = 0x0539,
    SENSE_REMOVAL_PREVENTED = 0x0553,
    SENSE_WRONG_TRACK_MODE = 0x0564,
};

#define CDROM_REPLY_ROOM 64

/* A failure, or bytes in the reply, or sectors of the image, or nothing. */
struct cdrom_answer {
    enum sense sense;
    uint32_t size;
    uint32_t sector, sectors;
};

/* `last` is how the command before it ended. */
struct cdrom_answer cdrom_command(const struct disk_image *image, enum sense last,
                                  const uint8_t *packet, uint8_t *reply);
