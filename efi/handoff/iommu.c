#include "handoff/iommu.h"

#include "resident/chips/mmio.h"
#include "resident/chips/stopwatch.h"
#include "resident/notices.h"

/* Intel Virtualization Technology for Directed I/O, "Register Descriptions". */
#define VTD_COMMAND          0x18       /* GCMD_REG */
#define VTD_STATUS           0x1c       /* GSTS_REG */
#define VTD_PROTECTED_MEMORY 0x64       /* PMEN_REG */
#define VTD_TRANSLATING      0x80000000 /* TE, TES */
#define VTD_QUEUE_ENABLED    0x04000000 /* QIE, QIES */
#define VTD_REMAPPING        0x02000000 /* IRE, IRES */
#define VTD_LASTING_BITS     0x96ffffff /* the others are commands that must not be repeated */
#define VTD_PROTECTING       0x00000001 /* PRS */

/* AMD I/O Virtualization Technology, "MMIO Registers". */
#define AMD_CONTROL        0x0018     /* IOMMU Control Register */
#define AMD_ENABLED        0x00000001 /* IommuEn */
#define AMD_COMMAND_BUFFER 0x00001000 /* CmdBufEn */
/* EventLogEn, PPRLogEn and GALogEn, and each one's IntEn. */
#define AMD_LOGS   0x3000600c
#define AMD_STATUS 0x2020 /* IOMMU Status Register */
/* CmdBufRun, EventLogRun, PPRLogRun and GALogRun. */
#define AMD_RUNNING 0x00000198

#define PATIENCE_MICROSECONDS 100000

static bool clears(uint64_t address, uint32_t bit)
{
    for (uint32_t start = microseconds(); microseconds() - start < PATIENCE_MICROSECONDS;)
        if (!(mmio_read(address) & bit))
            return true;
    return !(mmio_read(address) & bit);
}

/* The command register takes one change at a time, and cannot be read. */
static bool intel_switch_off(uint64_t unit, uint32_t feature)
{
    uint32_t status = mmio_read(unit + VTD_STATUS);

    if (status & feature)
        mmio_write(unit + VTD_COMMAND, status & VTD_LASTING_BITS & ~feature);
    return clears(unit + VTD_STATUS, feature);
}

/* A firmware that stays may go on using the queue and the remapping. Neither blocks DMA. */
static bool intel_let_dma_pass(uint64_t unit)
{
    if (mmio_read(unit + VTD_STATUS) == UINT32_MAX)
        return true;
    if (mmio_read(unit + VTD_PROTECTED_MEMORY) & VTD_PROTECTING)
        mmio_write(unit + VTD_PROTECTED_MEMORY, 0);
    return intel_switch_off(unit, VTD_TRANSLATING) &&
           clears(unit + VTD_PROTECTED_MEMORY, VTD_PROTECTING);
}

static bool intel_disable(uint64_t unit)
{
    return mmio_read(unit + VTD_STATUS) == UINT32_MAX ||
           (intel_let_dma_pass(unit) && intel_switch_off(unit, VTD_REMAPPING) &&
            intel_switch_off(unit, VTD_QUEUE_ENABLED));
}

static bool amd_disable(uint64_t unit)
{
    uint32_t control = mmio_read(unit + AMD_CONTROL);

    if (control == UINT32_MAX || !(control & AMD_ENABLED))
        return true;
    /* These use memory that is to be the payload's, and stop in order only while the unit runs. */
    mmio_write(unit + AMD_CONTROL, control &= ~AMD_COMMAND_BUFFER);
    mmio_write(unit + AMD_CONTROL, control &= ~AMD_LOGS);
    clears(unit + AMD_STATUS, AMD_RUNNING);
    mmio_write(unit + AMD_CONTROL, control & ~AMD_ENABLED);
    return clears(unit + AMD_CONTROL, AMD_ENABLED);
}

static void disable_each(const uint64_t *units, size_t count, bool (*disable)(uint64_t))
{
    for (size_t i = 0; i < count; i++)
        if (units[i] == (uintptr_t)units[i] && !disable(units[i]))
            announce("the IOMMU at %llXh stays on: a program's DMA may fail",
                     (unsigned long long)units[i]);
}

void iommus_disable(const struct acpi_facts *acpi, bool firmware_kept)
{
    disable_each(acpi->intel_iommus, acpi->intel_iommu_count,
                 firmware_kept ? intel_let_dma_pass : intel_disable);
    disable_each(acpi->amd_iommus, acpi->amd_iommu_count, amd_disable);
}
