/* USB Mass Storage Class, Bulk-Only Transport: a SCSI command for a stick, past its driver. */
#pragma once

#include <stdbool.h>

#include "uefi/protocols/usb_io.h"

struct bulk_only {
    struct usb_io *io;
    uint8_t interface, in, out, lun;
};

/* For a command that moves no data. At TPL_CALLBACK. Returns whether it has passed. */
bool bulk_only_command(const struct bulk_only *stick, const void *command, uint8_t size,
                       unsigned milliseconds);
