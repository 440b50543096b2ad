#include "resident/patience.h"

#include <x86/cpu.h>

#include "resident/chips/stopwatch.h"
#include "uefi/firmware.h"

#define PATIENCE_MICROSECONDS (30 * MICROSECONDS_PER_SECOND)
/* To give up on USB costs the keyboard too. So first the stick's transfers fail, which is enough.
 */
#define USB_PATIENCE_MICROSECONDS (4 * PATIENCE_MICROSECONDS)
#define JUMP_BUFFER_WORDS         5 /* for __builtin_setjmp */

static void *way_out[JUMP_BUFFER_WORDS];
static volatile uint32_t started_at, limit; /* in microseconds; no limit outside a call */
static EFI_STALL firmwares_stall;
static EFI_CHECK_EVENT firmwares_check_event;
static usb_host_transfer *firmwares_transfer;

static bool is_overdue(void)
{
    return limit && microseconds() - started_at > limit;
}

static __attribute__((noinline)) void give_up(void)
{
    limit = 0;
    __builtin_longjmp(way_out, 1);
}

/* A driver that waits calls one of these two. They need no interrupt, and it holds no core lock. */
static EFIAPI EFI_STATUS stall(UINTN length)
{
    if (is_overdue())
        give_up();
    return firmwares_stall(length);
}

static EFIAPI EFI_STATUS check_event(EFI_EVENT event)
{
    if (is_overdue())
        give_up();
    return firmwares_check_event(event);
}

static EFIAPI EFI_STATUS transfer(struct usb_host *self, UINT8 device, UINT8 endpoint, UINT8 speed,
                                  UINTN packet_size, UINT8 buffer_count, void **buffers,
                                  UINTN *size, UINT8 *toggle, UINTN milliseconds, void *translator,
                                  UINT32 *errors)
{
    if (microseconds() - started_at < PATIENCE_MICROSECONDS)
        return firmwares_transfer(self, device, endpoint, speed, packet_size, buffer_count, buffers,
                                  size, toggle, milliseconds, translator, errors);
    *errors = USB_ERROR_TIMEOUT;
    return EFI_DEVICE_ERROR;
}

/* For one that only spins. Above TPL_CALLBACK, the core may be in the middle of something. */
void patience_check(void)
{
    if (!is_overdue())
        return;

    EFI_TPL level = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    boot_services->RestoreTPL(level);
    if (level <= TPL_CALLBACK)
        give_up();
    disable_interrupts();
}

static __attribute__((noinline)) bool comes_back(void (*function)(void *), void *argument)
{
    if (__builtin_setjmp(way_out))
        return false;
    function(argument);
    return true;
}

bool patience_call(void (*function)(void *), void *argument, struct usb_host *usb)
{
    firmwares_stall = boot_services->Stall;
    firmwares_check_event = boot_services->CheckEvent;
    boot_services->Stall = stall;
    boot_services->CheckEvent = check_event;
    if (usb) {
        firmwares_transfer = usb->bulk_transfer;
        usb->bulk_transfer = transfer;
    }
    started_at = microseconds();
    limit = usb ? USB_PATIENCE_MICROSECONDS : PATIENCE_MICROSECONDS;

    bool came_back = comes_back(function, argument);
    limit = 0;
    if (usb)
        usb->bulk_transfer = firmwares_transfer;
    boot_services->Stall = firmwares_stall;
    boot_services->CheckEvent = firmwares_check_event;
    return came_back;
}
