#pragma once

#include "acpi/tables.h"

#define IOMMU_REGISTERS_SIZE 0x3000

/* A legacy program gives devices physical addresses, so no IOMMU may translate or block them. */
void iommus_disable(const struct acpi_facts *acpi, bool firmware_kept);
