#include "handoff/tables/contents.h"

#include <contract/trampoline.h>
#include <hw/ibm_rom.h>

#include "memory/map.h"
#include "text/bytes.h"
#include "text/checksum.h"

#define PARAGRAPH (1 << PARAGRAPH_SHIFT)

/* Memory managers keep clear of an option ROM by its size. The rest, to F0000h, is theirs. */
#define VIDEO_ROM_SIZE       (UPPER_MEMORY - ROM_AREA)
#define OPTION_ROM_SIGNATURE 0xaa55
#define OPTION_ROM_BLOCK     512
#define OPCODE_RETF          0xcb

/* Scans look at each paragraph of the EBDA's first KiB. Drivers use its start as IBM laid it out.
 */
#define EBDA_MP_TABLE 0x140
#define EBDA_RSDP     0x3c0

struct __attribute__((packed)) video_rom_header {
    uint16_t signature;
    uint8_t blocks;
    uint8_t start_up_code[27];
    char maker[sizeof("IBM VGA compatible: Downshift")]; /* programs look for "IBM" at 1Eh */
};

/* How UMBPCI tells a memory manager of free RAM, which that would otherwise take to be in use. */
struct __attribute__((packed)) umb_table {
    char signature[8];
    uint16_t segment, paragraphs;
    uint16_t no_more;
};

_Static_assert(ROM_FONTS + sizeof(struct rom_fonts) < ROM_AREA + VIDEO_ROM_SIZE, "they must fit");

static void write_video_rom(uint8_t *rom, const struct rom_fonts *fonts)
{
    *(struct video_rom_header *)rom = (struct video_rom_header){OPTION_ROM_SIGNATURE,
                                                                VIDEO_ROM_SIZE / OPTION_ROM_BLOCK,
                                                                {OPCODE_RETF},
                                                                "IBM VGA compatible: Downshift"};
    memcpy(rom + (ROM_FONTS - ROM_AREA), fonts, sizeof(*fonts));
    rom[VIDEO_ROM_SIZE - 1] =
        checksum(rom, ROM_FONTS - ROM_AREA + sizeof(*fonts)); /* the rest is 0 */
}

static void offer_the_rest(uint8_t *area)
{
    const uint32_t start = ROM_AREA + VIDEO_ROM_SIZE;

    *(struct umb_table *)(area + VIDEO_ROM_SIZE) = (struct umb_table){
        "$UMBTbl!", start >> PARAGRAPH_SHIFT, (SYSTEM_ROM - start) >> PARAGRAPH_SHIFT, 0};
}

/* Between two offsets of segment F000h. */
static void write_tables(uint8_t *segment, size_t next, size_t end,
                         const struct rom_contents *contents)
{
    struct smbios smbios = contents->smbios;
    uint8_t *smbios_entries = segment + next;

    next += SMBIOS_ENTRIES_SIZE;
    memcpy(segment + next, contents->mp.acpi->rsdp, contents->mp.acpi->rsdp_size);
    next += align_up(RSDP_MAX_SIZE, PARAGRAPH);
    if (contents->pci_routes && contents->pci_routes->size > sizeof(*contents->pci_routes)) {
        memcpy(segment + next, contents->pci_routes, contents->pci_routes->size);
        next += contents->pci_routes->size;
    }
    next += mp_table_write(segment + next, SYSTEM_ROM + next, end - next, &contents->mp);

    /* Here a real-mode program can read them. */
    if (smbios.size && smbios.size <= end - next) {
        memcpy(segment + next, smbios.structures, smbios.size);
        smbios.address = SYSTEM_ROM + next;
    }
    smbios_write_entries(smbios_entries, &smbios);
}

void rom_write(uint8_t *area, const struct rom_contents *contents)
{
    uint8_t *segment = area + (SYSTEM_ROM - ROM_AREA);
    uint8_t *top = area + ROM_AREA_SIZE - contents->top_size;

    memset(area, 0, ROM_AREA_SIZE);
    write_video_rom(area, contents->fonts);
    if (contents->has_upper_ram)
        offer_the_rest(area);
    write_tables(segment, contents->bios_size, top - segment, contents);
    memcpy(top, contents->top, contents->top_size);
    memcpy(segment + IBM_FONT, contents->fonts->height8, IBM_FONT_SIZE);
}

void ebda_write(uint8_t *ebda, uint32_t address, const struct mp_machine *mp, bool has_rom)
{
    memset(ebda, 0, EBDA_SIZE);
    ebda[0] = EBDA_SIZE / KIB;
    if (!has_rom)
        mp_table_write(ebda + EBDA_MP_TABLE, address + EBDA_MP_TABLE, EBDA_RSDP - EBDA_MP_TABLE,
                       mp);
    memcpy(ebda + EBDA_RSDP, mp->acpi->rsdp, mp->acpi->rsdp_size);
}
