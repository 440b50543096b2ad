/* Stages that leave an IOMMU on. */
#include <hw/memory_map.h>
#include <x86/registers.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/pci.h"
#include "memory/table_shape.h"
#include "resident/chips/mmio.h"
#include "stages.h"
#include "text/bytes.h"
#include "uefi/protocols/iommu.h"

#define QEMU_IOMMU      0xfed90000
#define VTD_COMMAND     0x18
#define VTD_STATUS      0x1c
#define VTD_ROOT_TABLE  0x20
#define VTD_SET_ROOT    0x40000000
#define VTD_TRANSLATING 0x80000000

#define ENTRY_PRESENT      1
#define ENTRY_READ_WRITE   3
#define ENTRY_LARGE        0x80
#define THREE_LEVELS       1
#define LARGE_PAGE         (2 * MIB)
#define FIRST_ALLOWED_PAGE 4 /* OVMF's own memory starts there */
#define ODD_OFFSET         0x1000

#define QEMU_AMD_CONTROL 0xfed80018
#define AMD_ALL_ON       0x1005 /* CmdBufEn, EventLogEn, IommuEn */

static uint64_t *root_table;

static uint64_t *new_table(void)
{
    return memset(allocate_kept(PAGE_SIZE), 0, PAGE_SIZE);
}

static void start_translating(void)
{
    mmio_write(QEMU_IOMMU + VTD_ROOT_TABLE, address_of(root_table));
    mmio_write(QEMU_IOMMU + VTD_COMMAND, VTD_SET_ROOT);
    mmio_write(QEMU_IOMMU + VTD_COMMAND, VTD_TRANSLATING);
    stager_say("IOMMU status %X", mmio_read(QEMU_IOMMU + VTD_STATUS));
}

void stage_iommu(void)
{
    root_table = new_table();
    after_exit(start_translating);
}

/* A real driver would wait for the unit here. */
static EFIAPI EFI_STATUS set_attribute(__attribute__((unused)) struct iommu_protocol *self,
                                       __attribute__((unused)) EFI_HANDLE device,
                                       __attribute__((unused)) void *mapping,
                                       __attribute__((unused)) UINT64 access)
{
    if (!(mmio_read(QEMU_IOMMU + VTD_STATUS) & VTD_TRANSLATING))
        stager_say("FAIL the IOMMU's driver is called, and the unit is off");
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS map_as_it_is(__attribute__((unused)) void *self,
                                      __attribute__((unused)) UINTN operation, void *host,
                                      __attribute__((unused)) UINTN *size,
                                      EFI_PHYSICAL_ADDRESS *device, void **mapping)
{
    *device = (uintptr_t)(*mapping = host);
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS unmap(void)
{
    return EFI_SUCCESS;
}

static EFIAPI EFI_STATUS allocate_buffer(__attribute__((unused)) void *self,
                                         __attribute__((unused)) EFI_ALLOCATE_TYPE how,
                                         EFI_MEMORY_TYPE type, UINTN pages,
                                         EFI_PHYSICAL_ADDRESS *address)
{
    return boot_services->AllocatePages(AllocateAnyPages, type, pages, address);
}

static EFIAPI EFI_STATUS free_buffer(__attribute__((unused)) void *self, UINTN pages,
                                     EFI_PHYSICAL_ADDRESS address)
{
    return boot_services->FreePages(address, pages);
}

static volatile struct {
    struct iommu_protocol known;
    void *others[4];
} iommu = {{.set_attribute = set_attribute}, {map_as_it_is, unmap, allocate_buffer, free_buffer}};

static EFI_PCI_IO_PROTOCOL_MAP real_map;
static bool has_odd_addresses;

/* As the PCI bus driver does if there is such a protocol when it starts. */
static EFIAPI EFI_STATUS map(EFI_PCI_IO_PROTOCOL *pci, EFI_PCI_IO_PROTOCOL_OPERATION operation,
                             void *host, UINTN *size, EFI_PHYSICAL_ADDRESS *device, void **mapping)
{
    EFI_STATUS status = real_map(pci, operation, host, size, device, mapping);

    iommu.known.set_attribute(NULL, NULL, *mapping, 0);
    /* The tables do not follow, so only the loader is told. */
    if (has_odd_addresses && is_in_loader(__builtin_return_address(0)))
        *device += ODD_OFFSET;
    return status;
}

/* Devices on bus 0 reach the firmware's memory, and not the first megabytes. */
void stage_dma_protection(void)
{
    uint64_t *contexts = new_table(), *gigabytes = new_table(), *pages = new_table();
    EFI_HANDLE driver = NULL;

    root_table = new_table();
    *root_table = address_of(contexts) | ENTRY_PRESENT;
    for (unsigned i = 0; i < TABLE_ENTRIES; i += 2) {
        contexts[i] = address_of(gigabytes) | ENTRY_PRESENT;
        contexts[i + 1] = THREE_LEVELS;
    }
    *gigabytes = address_of(pages) | ENTRY_READ_WRITE;
    for (uint64_t page = FIRST_ALLOWED_PAGE; page < TABLE_ENTRIES; page++)
        pages[page] = page * LARGE_PAGE | ENTRY_LARGE | ENTRY_READ_WRITE;
    start_translating();

    boot_services->InstallProtocolInterface(&driver, &IOMMU_GUID, EFI_NATIVE_INTERFACE,
                                            (void *)&iommu);
    FOR_EACH_HANDLE (handle, PCI_IO_GUID) {
        EFI_PCI_IO_PROTOCOL *pci = protocol_on(handle, PCI_IO_GUID);

        real_map = pci->Map;
        pci->Map = map;
    }
}

void stage_odd_dma_addresses(void)
{
    has_odd_addresses = true;
}

/* With no device table, QEMU lets every device through. */
void stage_amd_iommu(void)
{
    mmio_write(QEMU_AMD_CONTROL, AMD_ALL_ON);
}
