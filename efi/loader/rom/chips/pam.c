#include "loader/rom/chips/pam.h"

#include <hw/pci.h>

#include "text/bytes.h"

#define REGISTER_VENDOR 0x00
#define REGISTER_DEVICE 0x02
#define REGISTER_CLASS  0x0a
#define HOST_BRIDGE     0x0600

#define PAM0_OF_440  0x59
#define PAM0_OF_MCH  0x90
#define PAM0_OF_CORE 0x80

/* RE and WE, for each register's two ranges. PAM0 has only the upper, F0000h to FFFFFh. */
#define UPPER_IS_RAM 0x30
#define BOTH_ARE_RAM 0x33
#define UPPER_WRITES 0x20
#define BOTH_WRITE   0x22

/* Atoms and the larger Xeons keep the map elsewhere, and have other things at these offsets. */
static const struct {
    uint16_t first_id, last_id;
    uint8_t pam0;
} known[] = {
    {0x1237, 0x1237, PAM0_OF_440},  /* 440FX */
    {0x7190, 0x7192, PAM0_OF_440},  /* 440BX */
    {0x2770, 0x2770, PAM0_OF_MCH},  /* 945G */
    {0x27a0, 0x27ac, PAM0_OF_MCH},  /* 945GM */
    {0x29b0, 0x29e0, PAM0_OF_MCH},  /* Q35, and the rest of the 3 series */
    {0x2a00, 0x2a40, PAM0_OF_MCH},  /* GM965, GM45 */
    {0x2e00, 0x2e40, PAM0_OF_MCH},  /* the 4 series */
    {0x0100, 0x015c, PAM0_OF_CORE}, /* Sandy Bridge, Ivy Bridge */
    {0x0a00, 0x0a0c, PAM0_OF_CORE}, /* Haswell ULT */
    {0x0c00, 0x0c08, PAM0_OF_CORE}, /* Haswell */
    {0x0d00, 0x0d08, PAM0_OF_CORE}, /* Crystal Well */
    {0x1600, 0x1618, PAM0_OF_CORE}, /* Broadwell */
    {0x1900, 0x1924, PAM0_OF_CORE}, /* Skylake */
    {0x5900, 0x591f, PAM0_OF_CORE}, /* Kaby Lake */
    {0x3e0f, 0x3ed0, PAM0_OF_CORE}, /* Coffee Lake, Whiskey Lake */
    {0x5a02, 0x5a04, PAM0_OF_CORE}, /* Cannon Lake */
    {0x9b33, 0x9b73, PAM0_OF_CORE}, /* Comet Lake */
    {0x8a00, 0x8a12, PAM0_OF_CORE}, /* Ice Lake */
    {0x9a02, 0x9a36, PAM0_OF_CORE}, /* Tiger Lake */
    {0x4510, 0x453a, PAM0_OF_CORE}, /* Elkhart Lake */
    {0x4e12, 0x4e28, PAM0_OF_CORE}, /* Jasper Lake */
    {0x4c43, 0x4c53, PAM0_OF_CORE}, /* Rocket Lake */
    {0x4601, 0x467c, PAM0_OF_CORE}, /* Alder Lake */
    {0xa700, 0xa740, PAM0_OF_CORE}, /* Raptor Lake */
    {0x7d00, 0x7d35, PAM0_OF_CORE}, /* Meteor Lake, Arrow Lake */
    {0x6400, 0x6410, PAM0_OF_CORE}, /* Lunar Lake */
    {0xb000, 0xb01a, PAM0_OF_CORE}, /* Panther Lake */
    {0xfd00, 0xfd04, PAM0_OF_CORE}, /* Wildcat Lake */
    {0xd701, 0xd70e, PAM0_OF_CORE}, /* Nova Lake */
};

static uint16_t read_word(const struct host_bridge *bridge, uint8_t offset)
{
    return bridge->read(offset) | bridge->read(offset + 1) << 8;
}

static uint8_t find_pam0(const struct host_bridge *bridge)
{
    uint16_t id = read_word(bridge, REGISTER_DEVICE);

    if (read_word(bridge, REGISTER_VENDOR) != PCI_VENDOR_INTEL ||
        read_word(bridge, REGISTER_CLASS) != HOST_BRIDGE)
        return 0;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (id >= known[i].first_id && id <= known[i].last_id)
            return known[i].pam0;
    return 0;
}

bool pam_open(const struct host_bridge *bridge, struct pam *pam)
{
    bool is_open = true;

    if (!(pam->first = find_pam0(bridge)))
        return false;
    /* A locked map ignores writes. Some firmware locks it with the RAM in place, which will do. */
    for (unsigned i = 0; i < PAM_REGISTERS; i++) {
        uint8_t offset = pam->first + i, wanted = i ? BOTH_ARE_RAM : UPPER_IS_RAM;

        pam->before[i] = bridge->read(offset);
        bridge->write(offset, pam->before[i] | wanted);
        is_open &= (bridge->read(offset) & wanted) == wanted;
    }
    if (!is_open)
        pam_restore(bridge, pam);
    return is_open;
}

void pam_restore(const struct host_bridge *bridge, const struct pam *pam)
{
    for (unsigned i = 0; i < PAM_REGISTERS; i++)
        bridge->write(pam->first + i, pam->before[i]);
}

void pam_protect_upper_memory(const struct host_bridge *bridge, const struct pam *pam)
{
    /* PAM1's lower range is the video ROM. */
    for (unsigned i = 1; i < PAM_REGISTERS; i++)
        bridge->write(pam->first + i,
                      bridge->read(pam->first + i) & ~(i == 1 ? UPPER_WRITES : BOTH_WRITE));
}
