#include "resident/power.h"

#include <hw/pic.h>
#include <x86/cpu.h>

#include "resident/firmware.h"
#include "resident/page_zero.h"
#include "resident/resident.h"

void reset_system(EFI_RESET_TYPE type)
{
    if (!resident.runtime_services)
        return;
    if (firmware_is_kept()) {
        /* It has its drivers shut their devices down, so it is the last resort once one is lost. */
        firmware_enter(NULL);
        if (firmware_owns_all() || (type == EfiResetShutdown && !resident.has_sleep_port))
            resident.runtime_services->ResetSystem(type, EFI_SUCCESS, 0, NULL);
        firmware_leave();
        return;
    }

    /* Firmware may use the FPU, and may enable interrupts. */
    uint16_t masks = pic_masks();
    pic_set_masks(PIC_MASK_ALL);
    write_cr0(resident.cpu.cr0);
    __asm__ volatile("fninit");
    page_zero_swap();
    resident.runtime_services->ResetSystem(type, EFI_SUCCESS, 0, NULL);
    disable_interrupts();
    page_zero_swap();
    pic_set_masks(masks);
}
