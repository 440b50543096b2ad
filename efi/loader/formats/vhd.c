#include "loader/formats/vhd.h"

#include "loader/formats/image_kind.h"
#include "text/bytes.h"

#define COOKIE "conectix"
/* Virtual PC wrote 511 bytes at first, and later 512. */
#define SHORTEST_FOOTER 511

/* The footer's start. Its numbers are big-endian. */
struct footer {
    char cookie[sizeof(COOKIE) - 1];
    uint8_t unused[40];
    uint64_t current_size;
};

bool size_without_vhd_footer(struct load *load, uint64_t *size)
{
    struct footer footer;

    *size = load->file.size;
    if (*size < SECTOR_SIZE + SHORTEST_FOOTER)
        return true;

    uint64_t offset = align_down(*size - SHORTEST_FOOTER, SECTOR_SIZE);
    if (!payload_read(load, offset, &footer, sizeof(footer), "its end"))
        return false;
    /* A raw disk's last sector may well be the footer of a smaller VHD that is stored on it. */
    if (!memcmp(footer.cookie, COOKIE, sizeof(footer.cookie)) &&
        (__builtin_bswap64(footer.current_size) == offset || is_named_as_disk(load)))
        *size = offset;
    return true;
}
