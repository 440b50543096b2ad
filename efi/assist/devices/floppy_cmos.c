#include "assist/devices/floppy_cmos.h"

#define NMI_MASK      0x80
#define FLOPPY_TYPES  0x10
#define CHECKSUM_HIGH 0x2e /* the sum of bytes 10h to 2Dh */
#define CHECKSUM_LOW  0x2f

/* How much more the guest's bytes add up to than the real ones. */
static uint16_t surplus(const struct floppy_cmos *cmos, uint8_t nmi)
{
    return cmos->types - cmos->read(nmi | FLOPPY_TYPES);
}

static uint16_t checksum(const struct floppy_cmos *cmos, uint8_t nmi)
{
    return (cmos->read(nmi | CHECKSUM_HIGH) << 8 | cmos->read(nmi | CHECKSUM_LOW)) +
           surplus(cmos, nmi);
}

uint8_t floppy_cmos_read(const struct floppy_cmos *cmos, uint8_t index)
{
    uint8_t nmi = index & NMI_MASK;

    switch (index ^ nmi) {
    case FLOPPY_TYPES:
        return cmos->types;
    case CHECKSUM_HIGH:
        return checksum(cmos, nmi) >> 8;
    case CHECKSUM_LOW:
        return checksum(cmos, nmi);
    default:
        return cmos->read(index);
    }
}

void floppy_cmos_write(struct floppy_cmos *cmos, uint8_t index, uint8_t value)
{
    uint8_t nmi = index & NMI_MASK, place = index ^ nmi;

    if (place == FLOPPY_TYPES) {
        cmos->types = value;
    } else if (place == CHECKSUM_HIGH || place == CHECKSUM_LOW) {
        uint16_t sum = checksum(cmos, nmi);

        sum = place == CHECKSUM_HIGH ? value << 8 | (uint8_t)sum : (sum & ~UINT8_MAX) | value;
        sum -= surplus(cmos, nmi);
        cmos->write(nmi | CHECKSUM_HIGH, sum >> 8);
        cmos->write(nmi | CHECKSUM_LOW, sum);
    } else {
        cmos->write(index, value);
    }
}
