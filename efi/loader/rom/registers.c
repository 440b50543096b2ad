/* The ways that take no help from the firmware: chips/, on the real registers. */
#include <hw/pci.h>
#include <x86/cpu.h>

#include "handoff/fixed_ranges.h"
#include "loader/machine/other_cpus.h"
#include "loader/rom/chips/pam.h"
#include "loader/rom/ways.h"
#include "resident/chips/cpu_kind.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

#define HOST_BRIDGE_PLACE 0

static uint8_t read_bridge(uint8_t offset)
{
    return inb(pci_select(HOST_BRIDGE_PLACE, offset));
}

static void write_bridge(uint8_t offset, uint8_t value)
{
    outb(pci_select(HOST_BRIDGE_PLACE, offset), value);
}

static const struct host_bridge bridge = {read_bridge, write_bridge};
static struct pam pam;

/* A driver's timer event must not come between the two ports. */
static bool open_pam(void)
{
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    bool opened = pam_open(&bridge, &pam);

    boot_services->RestoreTPL(previous);
    return opened;
}

static void close_pam(void)
{
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);

    pam_restore(&bridge, &pam);
    boot_services->RestoreTPL(previous);
}

static void protect_pam(void)
{
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);

    pam_protect_upper_memory(&bridge, &pam);
    boot_services->RestoreTPL(previous);
}

static const struct msr_access msrs = {read_msr, write_msr};
static struct fixed_ranges before_routing, before_caching;

static void EFIAPI write_on_this_cpu(void *ranges)
{
    uintptr_t cr0 = read_cr0();

    write_cr0(cr0 | CR0_CD);
    empty_caches();
    fixed_ranges_write(&msrs, ranges);
    empty_caches();
    write_cr3(read_cr3());
    write_cr0(cr0);
}

/* Each processor has its own, and they must agree. */
static void write_everywhere(struct fixed_ranges *ranges)
{
    EFI_TPL previous = boot_services->RaiseTPL(TPL_HIGH_LEVEL);

    write_on_this_cpu(ranges);
    boot_services->RestoreTPL(previous);
    run_on_other_cpus(write_on_this_cpu, ranges);
}

static bool make_ram(bool with_routing, struct fixed_ranges *before)
{
    if (!(cpuid(CPUID_FEATURES).edx & CPUID_EDX_MTRR) ||
        !fixed_ranges_read(&msrs, with_routing, before))
        return false;

    struct fixed_ranges ram = fixed_ranges_as_ram(before);
    if (memcmp(ram.values, before->values, sizeof(ram.values)) != 0)
        write_everywhere(&ram);
    return true;
}

static bool open_routing(void)
{
    return is_bare_amd() && make_ram(true, &before_routing);
}

static void close_routing(void)
{
    write_everywhere(&before_routing);
}

static bool open_caching(void)
{
    return make_ram(false, &before_caching);
}

static void close_caching(void)
{
    write_everywhere(&before_caching);
}

static void protect_ranges(const struct fixed_ranges *before)
{
    struct fixed_ranges rest = fixed_ranges_without_upper_memory(before);

    write_everywhere(&rest);
}

static void protect_routing(void)
{
    protect_ranges(&before_routing);
}

/* The cache would hold a write that the chipset drops. */
static void protect_caching(void)
{
    protect_ranges(&before_caching);
}

const struct rom_way by_pam = {"the host bridge's PAM registers", open_pam, close_pam, protect_pam};
const struct rom_way by_amd_mtrrs = {"AMD's fixed-range MTRRs", open_routing, close_routing,
                                     protect_routing};
const struct rom_way by_caching = {"write-back", open_caching, close_caching, protect_caching};
