/* The firmware's keyboards. */
#pragma once

#include <contract/handoff.h>
#include <efi.h>
#include <stdbool.h>

/* Whether there is one that the BIOS cannot read itself: neither PS/2 nor a serial terminal. */
enum firmware_keys keyboards_find(const struct hardware *hardware);

/* Whether keyboards_share() will take a device from the firmware. */
bool keyboards_bios_reads(const EFI_DEVICE_PATH *path, const struct hardware *hardware);

/* For the log. */
void keyboards_describe(void);

/* Takes the 8042 and the serial port from the firmware's drivers, so no key arrives twice. */
void keyboards_share(struct hardware *hardware);
