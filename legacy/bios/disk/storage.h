/* Moves sectors between a drive's backing store and memory. */
#pragma once

#include <contract/drive.h>

/* The caller has checked that the sectors are on the drive. */
enum disk_status storage_transfer(const struct transfer *transfer);

/* The same through the firmware's driver. The size is in bytes. */
enum disk_status firmware_transfer(const struct transfer *transfer, uint32_t size);
