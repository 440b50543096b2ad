/*
 * The gate is in the private configuration space of the PCH's interrupt and timer subsystem, ITSS.
 * P2SB tells where that space is, but is often locked out of sight. Then this guesses the address
 * that coreboot gives it for each processor. Either way it writes only to what looks right.
 */
#include "loader/machine/pit_gate.h"

#include <hw/pci.h>

#include "text/bytes.h"

#define ITSSPRC         0x3300 /* ITSS Power Reduction Control */
#define ITSSPRC_8254CGE 0x04   /* 8254 Static Clock Gating Enable */
#define ITSSPRC_BITS    0xff   /* its other gates are down here too */

#define PCR_PORT_SIZE 0x10000

#define P2SB_OF_PCH      (31 * PCI_FUNCTIONS + 1)
#define P2SB_OF_GOLDMONT (13 * PCI_FUNCTIONS)

#define CORE_FAMILY       6
#define FAMILY(signature) ((signature) >> 8 & 0xf)
#define MODEL(signature)  (((signature) >> 12 & 0xf0) | ((signature) >> 4 & 0xf))
#define MOST_MODELS       14

static const struct chipset {
    uint64_t usual_base;
    uint8_t itss_port, p2sb_place;
    uint8_t models[MOST_MODELS];
} chipsets[] = {
    /* Skylake to Rocket Lake */
    {0xfd000000,
     0xc4,
     P2SB_OF_PCH,
     {0x4e, 0x5e, 0x55, 0x8e, 0x9e, 0x66, 0xa5, 0xa6, 0x7e, 0x8c, 0x8d, 0xa7}},
    /* Elkhart and Jasper Lake; mobile Alder and Raptor Lake */
    {0xfd000000, 0xc4, P2SB_OF_PCH, {0x96, 0x9c, 0x9a, 0xba, 0xbe}},
    /* Desktop Alder and Raptor Lake */
    {0xe0000000, 0xc4, P2SB_OF_PCH, {0x97, 0xb7, 0xbf}},
    /* Meteor Lake. That Arrow and Lunar Lake are like it is a guess, which CSMWrap makes too. */
    {0xe0000000, 0xca, P2SB_OF_PCH, {0xaa, 0xac, 0xb5, 0xc5, 0xc6, 0xbd}},
    /* Panther and Wildcat Lake */
    {0x4000000000, 0x69, P2SB_OF_PCH, {0xcc, 0xd5}},
    /* Apollo and Gemini Lake */
    {0xd0000000, 0xd0, P2SB_OF_GOLDMONT, {0x5c, 0x7a}},
};

static const struct chipset *chipset_of(uint32_t signature)
{
    for (size_t i = 0; FAMILY(signature) == CORE_FAMILY && i < COUNT_OF(chipsets); i++)
        for (const uint8_t *model = chipsets[i].models; *model; model++)
            if (*model == MODEL(signature))
                return &chipsets[i];
    return NULL;
}

bool pit_ungate(uint32_t signature, const struct chipset_access *access)
{
    const struct chipset *chipset = chipset_of(signature);

    if (!chipset)
        return false;

    uint64_t base = p2sb_base(&access->config, chipset->p2sb_place);
    uint64_t address =
        (base ? base : chipset->usual_base) + chipset->itss_port * PCR_PORT_SIZE + ITSSPRC;
    uint32_t gates = access->can_reach(address) ? access->read(address) : 0;

    if (!(gates & ITSSPRC_8254CGE) || gates & ~ITSSPRC_BITS)
        return false;
    access->write(address, gates & ~ITSSPRC_8254CGE);
    if (access->pit_works())
        return true;
    access->write(address, gates);
    return false;
}
