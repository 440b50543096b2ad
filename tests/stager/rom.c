/* Stages that change how the ROM area can be had. They need QEMU's q35. */
#include <hw/pci.h>

#include "loader/rom/chips/pam.h"
#include "stages.h"

#define Q35_PAM0   0x90
#define PAM_READS  0x11
#define PAM_WRITES 0x22

static EFI_GUID legacy_bios_guid = {
    0xdb9a1e3d, 0x45cb, 0x4abb, {0x85, 0x3b, 0xe5, 0x38, 0x7f, 0xdb, 0x2e, 0x2d}};
static EFI_GUID region_guid = {
    0x0fc9013a, 0x0568, 0x4ba9, {0x9b, 0x7e, 0xc9, 0xc3, 0x90, 0xa6, 0x60, 0x9b}};
static EFI_GUID region2_guid = {
    0x70101eaf, 0x0085, 0x440c, {0xb3, 0x56, 0x8e, 0xe3, 0x6f, 0xef, 0x24, 0xf0}};

static void install(EFI_GUID *guid, void *interface)
{
    EFI_HANDLE handle = NULL;

    boot_services->InstallProtocolInterface(&handle, guid, EFI_NATIVE_INTERFACE, interface);
}

static void set_pam(uint8_t bits)
{
    for (unsigned i = 0; i < PAM_REGISTERS; i++)
        outb(pci_select(0, Q35_PAM0 + i), bits);
}

static EFIAPI EFI_STATUS decode2(void *self, UINT32 start, UINT32 size, UINT32 *step,
                                 const BOOLEAN *on)
{
    (void)self;
    *step = size;
    stager_say("Decode 2 %X %X %u", start, size, *on);
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS pretend(void)
{
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS decode(void *self, UINT32 start, UINT32 size, const BOOLEAN *on)
{
    (void)self;
    stager_say("Decode 1 %X %X %u", start, size, *on);
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS unlock(void)
{
    set_pam(PAM_READS | PAM_WRITES);
    return EFI_SUCCESS;
}

/* Like EDK II's stand-in, the newer protocol succeeds and does nothing. The older one works. */
void stage_legacy_region(void)
{
    static void *newer[] = {decode2, pretend, pretend, pretend};
    static void *older[] = {decode, pretend, pretend, unlock};

    install(&region2_guid, newer);
    install(&region_guid, older);
}

void stage_csm(void)
{
    static char nothing;

    install(&legacy_bios_guid, &nothing);
}

static void protect_rom(void)
{
    set_pam(PAM_READS);
}

void stage_relock(void)
{
    after_exit(protect_rom);
}
