/* Stages that change the state of the processor and the chipset. */
#include <x86/cpu.h>

#include "loader/firmware/allocate.h"
#include "resident/chips/apic.h"
#include "stages.h"
#include "text/bytes.h"

#define IPI_TO_SELF 0x44000

void switch_to_five_levels(uint64_t root);

void stage_five_levels(void)
{
    uint64_t *root = memset(allocate_kept(PAGE_SIZE), 0, PAGE_SIZE);

    *root = read_cr3() | PAGE_PRESENT | PAGE_WRITABLE;
    switch_to_five_levels((uintptr_t)root);
    stager_say("CR4=%lX", read_cr4());
}

void stage_pcid(void)
{
    write_cr4(read_cr4() | CR4_PCIDE);
    stager_say("CR4=%lX", read_cr4());
}

static void turn_on_cet(void)
{
    write_cr4(read_cr4() | CR4_CET);
    stager_say("CR4=%lX", read_cr4());
}

/* Not earlier: OVMF clears CR0.WP now and then, which CET forbids. */
void stage_cet(void)
{
    after_exit(turn_on_cet);
}

/* IA32_FEATURE_CONTROL, locked with nothing enabled. */
void stage_vt_x_off(void)
{
    write_msr(0x3a, 1);
    stager_say("VT-x is off");
}

/* A processor that offers AMD-V, and then will not run a guest. */
void stage_no_guests(void)
{
    static const uint8_t vmload_vmrun[] = {0x0f, 0x01, 0xda, 0x0f, 0x01, 0xd8},
                         ud2[] = {0x0f, 0x0b};

    for (uint8_t *code = staged_image->ImageBase; is_in_loader(code + sizeof(vmload_vmrun)); code++)
        if (!memcmp(code, vmload_vmrun, sizeof(vmload_vmrun)))
            memcpy(code, ud2, sizeof(ud2));
}

static EFIAPI EFI_STATUS tell_of_reset(__attribute__((unused)) EFI_RESET_TYPE type,
                                       __attribute__((unused)) EFI_STATUS status,
                                       __attribute__((unused)) UINTN size,
                                       __attribute__((unused)) CHAR16 *data)
{
    stager_say("reset with VMXE %u, SVME %u", !!(read_cr4() & CR4_VMXE),
               !!(read_msr(MSR_EFER) & EFER_SVME));
    return EFI_UNSUPPORTED;
}

/* For a firmware that is kept. */
void stage_reset_watch(void)
{
    system_table->RuntimeServices->ResetSystem = tell_of_reset;
}

void stage_x2apic(void)
{
    write_msr(MSR_APIC_BASE, apic_base() | APIC_BASE_X2APIC);
    stager_say("APIC base %llX", (unsigned long long)apic_base());
}

/* Among them the vector that programs give IRQ0, and DOS's. */
static void raise_interrupts(void)
{
    static const uint8_t vectors[] = {0x20, 0x21, 0x70, 0xf0};

    disable_interrupts();
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        apic_write(APIC_COMMAND, IPI_TO_SELF | vectors[i]);
    stager_say("pending %X", apic_read(APIC_REQUESTED + APIC_REGISTER_STRIDE));
}

void stage_pending_interrupts(void)
{
    after_exit(raise_interrupts);
}
