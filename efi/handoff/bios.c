#include "handoff/bios.h"

#include <hw/memory_map.h>
#include <x86/exception.h>

#include "embedded.h"
#include "firmware/allocate.h"
#include "firmware/console.h"
#include "memory/low.h"
#include "resident/resident.h"
#include "rom/describe.h"
#include "rom/tables/contents.h"
#include "text/bytes.h"

/* Less than this is worth a line: some DOS programs will not start. */
#define AMPLE_LOW_MEMORY (580 * KIB)

/* It stays: the overlays are loaded from it, and a report of a fault or of damage needs a fresh
 * BIOS. */
static uint8_t *image;

static const struct bios_header *header(void)
{
    return (const struct bios_header *)(image + EBDA_SIZE);
}

void bios_move_low(struct bios_place *place)
{
    place->rom = NULL;
    place->address = place->ebda = place->ebda + place->low_size - place->size;
    place->low_size = place->size;
}

bool bios_plan(struct bios_place *place, const struct memory_map *map, struct problem *problem)
{
    if (!(image = unpack(allocate_kept(bios_image.size), &bios_image)))
        return refuse(problem, "no memory left below 4 GiB for the BIOS");
    place->size = header()->resident_size;
    place->overlays = address_of(image + place->size);
    place->low_size = place->rom ? EBDA_SIZE : place->size;
    if (!plan_low_memory(map, place->low_size, &place->ebda, problem))
        return false;
    place->address = place->rom ? SYSTEM_ROM : place->ebda;
    if (place->rom)
        place->smbios = keep_smbios();
    detail("BIOS: %Xh-%Xh, leaving %u KiB", place->address, place->address + place->size - 1,
           place->ebda / KIB);
    if (place->ebda < AMPLE_LOW_MEMORY)
        announce("only %u KiB of conventional memory: the firmware keeps what is at %Xh",
                 place->ebda / KIB, place->ebda + place->low_size);
    return true;
}

void bios_write_tables(const struct bios_place *place, const struct mp_machine *mp,
                       struct handoff *handoff, low_writer *write)
{
    uint8_t ebda[EBDA_SIZE];

    ebda_write(ebda, place->ebda, mp, place->rom);
    write(place->ebda, ebda, sizeof(ebda));
    if (!place->rom)
        return;
    rom_write(place->rom, &(struct rom_contents){
                              .fonts = (const void *)(uintptr_t)handoff->display.fonts,
                              .top = image + header()->rom_top,
                              .top_size = header()->rom_top_size,
                              .bios_size = place->size,
                              .smbios = place->smbios,
                              .mp = *mp,
                          });
    handoff->display.fonts = ROM_FONTS;
}

static void fill_switch_idt(union switch_idt *idt, uint32_t bios)
{
    uint16_t segment = bios >> PARAGRAPH_SHIFT;
    struct gate in_bios = {.selector = SELECTOR_CODE16, .type = GATE_INTERRUPT32};

    idt->real[EXC_NMI] = (struct far_pointer){header()->nmi_real, segment};
    idt->real[EXC_SS] = idt->real[EXC_GP] = (struct far_pointer){header()->limit_fault, segment};
    in_bios.offset = header()->nmi_protected;
    idt->protected_mode[EXC_NMI] = gate_encode(in_bios);
    in_bios.offset = header()->task_fault;
    idt->protected_mode[EXC_GP] = gate_encode(in_bios);
    idt->long_mode[EXC_NMI][0] = gate_encode((struct gate){.selector = SELECTOR_CODE64,
                                                           .offset = bios + header()->nmi_long,
                                                           .type = GATE_INTERRUPT32});
}

static struct way_up way_up(const struct context *context, uint32_t bios)
{
    union switch_idt idt = {0};

    fill_switch_idt(&idt, bios);
    return (struct way_up){
        .entry = (uintptr_t)resident_entry,
        .stack = context->stack_top,
        .cr3 = resident.cpu.cr3,
        .cr4 = resident.cpu.cr4,
        .efer = resident.cpu.efer,
        .has_efer = resident.cpu.has_efer,
        .far_entry = IS_64_BIT ? bios + header()->long_mode_entry : (uintptr_t)resident_entry,
        .far_selector = SELECTOR_CODE,
        .gdtr = {context->gdtr.limit, context->gdtr.base},
        .idtr = {sizeof(idt) - 1, bios + header()->way_up + WAY_UP_IDT},
        .idt = idt,
    };
}

void bios_install(const struct bios_place *place, const struct context *context,
                  const struct handoff *handoff, low_writer *write)
{
    struct way_up up = way_up(context, place->address);

    memcpy(image + header()->handoff, handoff, sizeof(*handoff));
    memcpy(image + header()->way_up, &up, sizeof(up));
    if (place->rom)
        memcpy(place->rom + (place->address - ROM_AREA), image, place->size);
    else
        write(place->address + EBDA_SIZE, image + EBDA_SIZE, place->size - EBDA_SIZE);

    resident.switch_idtr = (struct table_register){up.idtr.limit, up.idtr.base};
    resident.bios_segment = place->address >> PARAGRAPH_SHIFT;
    resident.come_down = header()->come_down;
}
