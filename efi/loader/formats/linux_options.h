/* The two options of a kernel's command line that the protocol leaves to the loader. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* vga=; false if the line has none that is valid. */
bool linux_video_mode(const char *line, uint16_t *mode);

/* The lowest mem=, which the initrd must stay below; UINT64_MAX if the line has none. */
uint64_t linux_memory_end(const char *line);
