/* Steps 1 and 2: the processor, in real mode and in both kinds of protected mode. */
#include "tour.h"

#include <hw/apic.h>
#include <hw/memory_map.h>

#define BRAND_LEAVES 3
#define BRAND_WIDTH  40

const char *mode_name(void)
{
    static const char *const names[] = {
        [MODE_REAL] = "real mode",
        [MODE_V86] = "virtual-8086 mode",
        [MODE_PROTECTED16] = "16-bit protected mode",
        [MODE_PROTECTED32] = "32-bit protected mode",
    };
    return names[cpu_mode()];
}

static uint16_t code_segment(void)
{
    uint16_t cs;
    __asm__ volatile("mov %%cs, %0" : "=r"(cs));
    return cs;
}

static void identify_processor(void)
{
    static const char *const apic_names[] = {"no APIC", "xAPIC", "x2APIC"};
    struct cpuid vendor = cpuid(CPUID_VENDOR);
    struct cpuid brand[BRAND_LEAVES + 1] = {{vendor.ebx, vendor.edx, vendor.ecx, 0}};
    const char *name = (const char *)brand;

    if (cpuid(CPUID_EXTENDED).eax >= CPUID_BRAND + BRAND_LEAVES - 1)
        for (unsigned leaf = 0; leaf < BRAND_LEAVES; leaf++)
            brand[leaf] = cpuid(CPUID_BRAND + leaf);
    while (*name == ' ')
        name++;
    if (apic_mode() == APIC_MODE_OFF)
        report(NO_VERDICT, "%s, %s", name, apic_names[APIC_MODE_OFF]);
    else
        report(NO_VERDICT, "%.*s, %s at %08X", BRAND_WIDTH, name, apic_names[apic_mode()],
               (uint32_t)read_msr(MSR_APIC_BASE) & APIC_BASE_ADDRESS);
}

void show_real_mode(void)
{
    report_step("Start");
    if (cpu_mode() != MODE_REAL) {
        /* Even reading CR0 would fault. The library will explain. */
        report(FAILED, "%s", mode_name());
        return;
    }
    struct table_register idtr;
    __asm__ volatile("sidtl %0" : "=m"(idtr));
    report(idtr.base == IVT_ADDRESS && idtr.limit >= IVT_LIMIT,
           "%s: CR0=%08X CS=%04X IDTR=%08X/%04X", mode_name(), read_cr0(), code_segment(),
           idtr.base, idtr.limit);
    identify_processor();
}

static void report_mode(enum cpu_mode wanted)
{
    report(cpu_mode() == wanted && read_cr0() & CR0_PE, "C in %s: CR0=%08X CS=%04X", mode_name(),
           read_cr0(), code_segment());
}

/* LSL and LAR make the processor look the descriptor up. */
static uint32_t limit_of(uint32_t selector)
{
    uint32_t limit = 0;
    __asm__ volatile("lsl %1, %0" : "+r"(limit) : "r"(selector) : "cc");
    return limit;
}

static enum segment_type type_of(uint32_t selector)
{
    uint32_t rights = 0;
    __asm__ volatile("lar %1, %0" : "+r"(rights) : "r"(selector) : "cc");
    return segment_decode((uint64_t)rights << 32).type;
}

ONLY_16_BIT int show_16_bit_code(void)
{
    struct table_register gdtr;

    __asm__ volatile("sgdtl %0" : "=m"(gdtr));
    report_step("Segments");
    report(type_of(SELECTOR_CODE32) == SEG_CODE_XR && type_of(SELECTOR_DATA) == SEG_DATA_RW &&
               type_of(SELECTOR_SCREEN) == SEG_DATA_RW,
           "GDT at %05X: code %u MiB, data %u MiB, screen %u KiB", gdtr.base,
           limit_of(SELECTOR_CODE32) / MIB + 1, limit_of(SELECTOR_DATA) / MIB + 1,
           limit_of(SELECTOR_SCREEN) / KIB + 1);
    report(type_of(SELECTOR_STACK) == SEG_DATA_RW_DOWN &&
               limit_of(SELECTOR_CODE16) == SEGMENT_LIMIT_64K &&
               limit_of(SELECTOR_DATA16) == SEGMENT_LIMIT_64K,
           "stack down to %04X; limits %04X and %04X for the way back",
           limit_of(SELECTOR_STACK) + 1, limit_of(SELECTOR_CODE16), limit_of(SELECTOR_DATA16));
    report_mode(MODE_PROTECTED16);
    return 0;
}

void show_32_bit_code(void)
{
    report_mode(MODE_PROTECTED32);
}
