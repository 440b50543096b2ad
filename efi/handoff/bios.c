#include "handoff/bios.h"

#include <hw/apic.h>
#include <hw/memory_map.h>
#include <x86/exception.h>

#include "handoff/tables/contents.h"
#include "resident/chips/apic.h"
#include "resident/chips/io_apic.h"
#include "resident/resident.h"
#include "text/bytes.h"

void bios_move_low(struct bios_place *place)
{
    place->rom = NULL;
    place->address = place->ebda = place->ebda + place->low_size - place->size;
    place->low_size = place->size;
}

static struct mp_machine describe_processors(const struct plan *plan)
{
    const struct acpi_facts *acpi = &plan->description.acpi;

    if (!apic_is_enabled() || !acpi->io_apic_count)
        return (struct mp_machine){.acpi = acpi};
    return (struct mp_machine){
        .cpus = acpi->cpus,
        .cpu_count = acpi->cpu_count,
        .boot_cpu = apic_id(),
        .apic_version = apic_read(APIC_VERSION),
        .io_apic_version = io_apic_version(acpi->io_apics[0]),
        .last_pci_bus = plan->machine.hardware.last_pci_bus,
        .apic = apic_base() & APIC_BASE_ADDRESS,
        .signature = cpuid(CPUID_FEATURES).eax,
        .features = cpuid(CPUID_FEATURES).edx,
        .acpi = acpi,
        .cards = plan->description.cards,
    };
}

void bios_write_tables(const struct plan *plan, struct handoff *handoff)
{
    const struct bios_place *place = &plan->bios;
    struct mp_machine mp = describe_processors(plan);
    uint8_t ebda[EBDA_SIZE];

    ebda_write(ebda, place->ebda, &mp, place->rom);
    plan->way_down->write(place->ebda, ebda, sizeof(ebda));
    if (!place->rom)
        return;
    rom_write(place->rom, &(struct rom_contents){
                              .fonts = (const void *)(uintptr_t)handoff->display.fonts,
                              .top = place->image + bios_header(place)->rom_top,
                              .top_size = bios_header(place)->rom_top_size,
                              .bios_size = place->size,
                              .has_upper_ram = place->has_upper_ram,
                              .smbios = place->smbios,
                              .pci_routes = plan->description.pci_routes,
                              .mp = mp,
                          });
    handoff->display.fonts = ROM_FONTS;
}

static void fill_switch_idt(union switch_idt *idt, const struct bios_place *place)
{
    uint32_t bios = place->address;
    uint16_t segment = bios >> PARAGRAPH_SHIFT;
    struct gate in_bios = {.selector = SELECTOR_CODE16, .type = GATE_INTERRUPT32};

    idt->real[EXC_NMI] = (struct far_pointer){bios_header(place)->nmi_real, segment};
    idt->real[EXC_SS] = idt->real[EXC_GP] =
        (struct far_pointer){bios_header(place)->limit_fault, segment};
    in_bios.offset = bios_header(place)->nmi_protected;
    idt->protected_mode[EXC_NMI] = gate_encode(in_bios);
    in_bios.offset = bios_header(place)->task_fault;
    idt->protected_mode[EXC_GP] = gate_encode(in_bios);
    idt->long_mode[EXC_NMI][0] =
        gate_encode((struct gate){.selector = SELECTOR_CODE64,
                                  .offset = bios + bios_header(place)->nmi_long,
                                  .type = GATE_INTERRUPT32});
}

static struct way_up way_up(const struct context *context, const struct bios_place *place)
{
    uint32_t bios = place->address;
    union switch_idt idt = {0};

    fill_switch_idt(&idt, place);
    return (struct way_up){
        .entry = (uintptr_t)resident_entry,
        .stack = context->stack_top,
        .cr3 = resident.cpu.cr3,
        .cr4 = resident.cpu.cr4,
        .efer = resident.cpu.efer,
        .has_efer = resident.cpu.has_efer,
        .far_entry =
            IS_64_BIT ? bios + bios_header(place)->long_mode_entry : (uintptr_t)resident_entry,
        .far_selector = SELECTOR_CODE,
        .gdtr = {context->gdtr.limit, context->gdtr.base},
        .idtr = {sizeof(idt) - 1, bios + bios_header(place)->way_up + WAY_UP_IDT},
        .idt = idt,
    };
}

void bios_install(const struct plan *plan, const struct handoff *handoff)
{
    const struct bios_place *place = &plan->bios;
    struct way_up up = way_up(&plan->context, place);

    memcpy(place->image + bios_header(place)->handoff, handoff, sizeof(*handoff));
    memcpy(place->image + bios_header(place)->way_up, &up, sizeof(up));
    if (place->rom)
        memcpy(place->rom + (place->address - ROM_AREA), place->image, place->size);
    else
        plan->way_down->write(place->address + EBDA_SIZE, place->image + EBDA_SIZE,
                              place->size - EBDA_SIZE);

    resident.switch_idtr = (struct table_register){up.idtr.limit, up.idtr.base};
    resident.bios_segment = place->address >> PARAGRAPH_SHIFT;
    resident.come_down = bios_header(place)->come_down;
}
