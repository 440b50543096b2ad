/*
 * The IDT stays ours during a call, so that a fault in the firmware gets a report, and our GDT has
 * a copy of the firmware's in it.
 */
#include "resident/firmware.h"

#include <hw/pic.h>
#include <x86/cpu.h>

#include "resident/page_zero.h"
#include "resident/patience.h"
#include "resident/resident.h"
#include "text/bytes.h"
#include "uefi/firmware.h"

static struct kept_firmware *firmware;
static uint16_t payload_irq_masks;

void firmware_connect(struct kept_firmware *kept)
{
    firmware = kept;
}

bool firmware_is_kept(void)
{
    return firmware;
}

static void fpu_load(const uint8_t (*state)[FPU_STATE_SIZE])
{
    __asm__ volatile("fxrstor %0" : : "m"(*state));
}

static void swap_shared_memory(void)
{
    page_zero_swap();
    for (unsigned i = 0; i < firmware->shared_count; i++)
        swap_words(firmware->shared[i].memory, firmware->shared[i].other, firmware->shared[i].size);
}

void firmware_enter(struct controller *needed)
{
    /* The payload's CR0 may have TS or EM set. The trampoline restores it. */
    write_cr0(resident.cpu.cr0);
    fpu_save(&firmware->payload_fpu);
    fpu_load(&firmware->fpu);

    /* The 8259s hold the payload's requests until they are unmasked. */
    payload_irq_masks = pic_masks();
    pic_set_masks(PIC_MASK_ALL);
    swap_shared_memory();
    firmware_timer_borrow();
    cpu_state_load(&firmware->cpu);
    owners_open(needed);
    if (owner_of_polled() == OWNED_BY_FIRMWARE)
        firmware_timer_run();
    enable_interrupts();
}

void firmware_leave(void)
{
    disable_interrupts();
    firmware_timer_give_back();
    owners_close();
    cpu_state_load(&resident.cpu);
    swap_shared_memory();
    pic_set_masks(payload_irq_masks);
    fpu_load(&firmware->payload_fpu);
}

enum owner firmware_call(struct controller *controller, void (*function)(void *), void *argument)
{
    firmware_enter(controller);
    enum owner owner = owner_of(controller);
    if (owner == OWNED_BY_FIRMWARE) {
        /* The firmware removes a device in an event of this level, which must now wait. */
        EFI_TPL level = boot_services->RaiseTPL(TPL_CALLBACK);

        if (!patience_call(function, argument, controller ? controller->usb : NULL)) {
            owner = OWNED_BY_NOBODY;
            if (controller)
                owners_retire(controller);
        }
        /* Events that fell due meanwhile must not reach a driver that was given up. */
        boot_services->RestoreTPL(owner_of_polled() > OWNED_BY_UNKNOWN ? TPL_CALLBACK : level);
    }
    firmware_leave();
    return owner;
}
