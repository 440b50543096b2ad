#pragma once

#include <stddef.h>
#include <stdint.h>

/* The checksum of gzip and zip. */
uint32_t crc32_of(const uint8_t *bytes, size_t size);
