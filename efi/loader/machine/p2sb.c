#include "loader/machine/p2sb.h"

#include <hw/pci.h>

#include "numbers.h"

#define CLASS_OTHER_MEMORY 0x0580
#define SBREG_BAR          PCI_REGISTER_BAR(0)
#define SBREG_BARH         PCI_REGISTER_BAR(1)

/* The second byte of P2SB Control, alone: the others hold locks, and cannot be read when hidden. */
#define P2SBC_HIDE_BYTE 0xe1
#define P2SBC_HIDE      0x01

static uint64_t read_base(const struct config_access *config, unsigned place)
{
    if ((uint16_t)config->read_dword(place, PCI_REGISTER_ID) != PCI_VENDOR_INTEL ||
        config->read_dword(place, PCI_REGISTER_CLASS) >> 2 * BYTE_BITS != CLASS_OTHER_MEMORY ||
        !(config->read_dword(place, PCI_REGISTER_COMMAND) & PCI_COMMAND_MEMORY))
        return 0;

    uint32_t low = config->read_dword(place, SBREG_BAR);
    uint64_t high = low & PCI_BAR_64_BIT ? config->read_dword(place, SBREG_BARH) : 0;
    return high << sizeof(low) * BYTE_BITS | (low & ~PCI_BAR_FLAGS);
}

uint64_t p2sb_base(const struct config_access *config, unsigned place)
{
    if ((uint16_t)config->read_dword(place, PCI_REGISTER_ID) != PCI_NO_VENDOR)
        return read_base(config, place);

    /* A hidden bridge still takes writes, unless the firmware has locked it. */
    config->write_byte(place, P2SBC_HIDE_BYTE, 0);
    uint64_t base = read_base(config, place);
    config->write_byte(place, P2SBC_HIDE_BYTE, P2SBC_HIDE);
    return base;
}
