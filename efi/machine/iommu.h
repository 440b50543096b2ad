#pragma once

#include "acpi/tables.h"

/* A legacy program gives devices physical addresses, so no IOMMU may translate or block them. */
void iommus_disable(const struct acpi_facts *acpi);
