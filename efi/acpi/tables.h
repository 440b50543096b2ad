/* The few facts that the loader needs from the ACPI tables. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RSDP_MAX_SIZE 36
#define MAX_IO_APICS  32
#define MAX_CPUS      255
#define MAX_IOMMUS    32

#define ISA_IRQS 16

/* An ISA IRQ that does not arrive, edge-triggered and active high, at the input of its own number.
 */
struct irq_override {
    bool present;
    uint16_t flags; /* polarity and trigger mode, as in the MultiProcessor Specification */
    uint32_t input; /* counted through all I/O APICs */
};

struct acpi_facts {
    uint8_t rsdp[RSDP_MAX_SIZE];
    uint32_t rsdp_size; /* 0 without ACPI */
    uint64_t dsdt;
    uint64_t hpet;
    uint64_t ecam; /* where the configuration space of PCI bus 0 is in memory */
    uint64_t io_apics[MAX_IO_APICS];
    uint8_t io_apic_ids[MAX_IO_APICS];
    uint32_t io_apic_first_inputs[MAX_IO_APICS];
    struct irq_override irq_overrides[ISA_IRQS];
    uint64_t intel_iommus[MAX_IOMMUS];
    uint64_t amd_iommus[MAX_IOMMUS];
    uint8_t cpus[MAX_CPUS]; /* the APIC IDs below MAX_CPUS, which xAPIC mode can name */
    size_t high_cpu_count;  /* the others */
    size_t cpu_count, io_apic_count, intel_iommu_count, amd_iommu_count;
    uint16_t console_port; /* SPCR's UART, if it is in port space */
    uint16_t sleep_port;
    uint16_t sleep_value;
};

/* `rsdp` may be NULL. What is missing or malformed is left at 0. */
void acpi_read(const void *rsdp, struct acpi_facts *facts);

bool acpi_lists_cpu(const struct acpi_facts *facts, uint32_t id);
