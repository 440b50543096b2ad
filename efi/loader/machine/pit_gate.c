/*
 * The gate is in the private configuration space of the PCH's interrupt and timer subsystem, ITSS.
 * The device that tells where that space is, P2SB, is hidden and often locked. So this guesses the
 * address that firmware for each processor usually gives it, and writes only to what looks right.
 */
#include "loader/machine/pit_gate.h"

#include "text/bytes.h"

#define ITSSPRC         0x3300 /* ITSS Power Reduction Control */
#define ITSSPRC_8254CGE 0x04   /* 8254 Static Clock Gating Enable */
#define ITSSPRC_BITS    0xff   /* its other gates are down here too */

#define PCR_SPACE(sbreg_bar, port_id) ((sbreg_bar) | (port_id) << 16)

#define CORE_FAMILY       6
#define FAMILY(signature) ((signature) >> 8 & 0xf)
#define MODEL(signature)  (((signature) >> 12 & 0xf0) | ((signature) >> 4 & 0xf))
#define MOST_MODELS       16

static const struct {
    uint32_t itss;
    uint8_t models[MOST_MODELS];
} chipsets[] = {
    /* Skylake to Tiger Lake; Elkhart and Jasper Lake; mobile Alder and Raptor Lake */
    {PCR_SPACE(0xfd000000, 0xc4),
     {0x4e, 0x5e, 0x55, 0x8e, 0x9e, 0xa5, 0xa6, 0x7e, 0x8c, 0x8d, 0x96, 0x9c, 0x9a, 0xba, 0xbe}},
    /* Desktop Alder and Raptor Lake */
    {PCR_SPACE(0xe0000000, 0xc4), {0x97, 0xb7, 0xbf}},
    /* Meteor and Arrow Lake */
    {PCR_SPACE(0xe0000000, 0xca), {0xaa, 0xac, 0xb5, 0xc5, 0xc6}},
    /* Panther Lake */
    {PCR_SPACE(0xe0000000, 0x69), {0xcc}},
};

static uint32_t itss_of(uint32_t signature)
{
    for (size_t i = 0; FAMILY(signature) == CORE_FAMILY && i < COUNT_OF(chipsets); i++)
        for (const uint8_t *model = chipsets[i].models; *model; model++)
            if (*model == MODEL(signature))
                return chipsets[i].itss;
    return 0;
}

bool pit_ungate(uint32_t signature, const struct chipset_access *chipset)
{
    uint32_t itss = itss_of(signature), gates = itss ? chipset->read(itss + ITSSPRC) : 0;

    if (!(gates & ITSSPRC_8254CGE) || gates & ~ITSSPRC_BITS)
        return false;
    chipset->write(itss + ITSSPRC, gates & ~ITSSPRC_8254CGE);
    if (chipset->pit_works())
        return true;
    chipset->write(itss + ITSSPRC, gates);
    return false;
}
