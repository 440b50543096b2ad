/* Stages that change what the firmware's services do. */
#include <hw/uart.h>

#include "loader/firmware/device_path.h"
#include "loader/firmware/pci.h"
#include "stages.h"
#include "uefi/protocols/usb_host.h"

#define STALE_KEYS   3
#define MOST_ACTIONS 4
#define WATCH_TICKS  50

static EFI_EXIT_BOOT_SERVICES real_exit;
static unsigned stale_keys, action_count;
static void (*actions[MOST_ACTIONS])(void);

static EFIAPI EFI_STATUS exit_hook(EFI_HANDLE image, UINTN key)
{
    EFI_PHYSICAL_ADDRESS page;

    if (stale_keys) {
        stale_keys--;
        boot_services->AllocatePages(AllocateAnyPages, EfiBootServicesData, 1, &page);
    }

    EFI_STATUS status = real_exit(image, key);
    if (EFI_ERROR(status))
        stager_say("stale key");
    for (unsigned i = 0; !EFI_ERROR(status) && i < action_count; i++)
        actions[i]();
    return status;
}

static void hook_exit(void)
{
    if (!real_exit)
        real_exit = boot_services->ExitBootServices;
    boot_services->ExitBootServices = exit_hook;
}

void after_exit(void (*action)(void))
{
    hook_exit();
    actions[action_count++] = action;
}

void stage_stale_key(void)
{
    hook_exit();
    stale_keys = STALE_KEYS;
}

/* The stager's memory is gone by then, so the bad code is a page that the firmware keeps. */
void stage_broken_reset(void)
{
    static const uint16_t ud2 = 0x0b0f;
    EFI_PHYSICAL_ADDRESS page;

    boot_services->AllocatePages(AllocateAnyPages, EfiRuntimeServicesCode, 1, &page);
    *(uint16_t *)page = ud2;
    system_table->RuntimeServices->ResetSystem = (EFI_RESET_SYSTEM)page;
    stager_say("ResetSystem faults at %lX", (unsigned long)page);
}

/* Uses the vector registers, as firmware does. */
static EFIAPI void count_tick(EFI_EVENT event, void *context)
{
    static unsigned ticks;

    (void)event;
    (void)context;
    __asm__ volatile("pcmpeqb %xmm0, %xmm0\n fninit");
    if (++ticks == WATCH_TICKS)
        stager_say("%u timer events ran", ticks);
}

void on_every_tick(EFI_EVENT_NOTIFY function)
{
    EFI_EVENT timer;

    boot_services->CreateEvent(EVT_TIMER | EVT_NOTIFY_SIGNAL, TPL_CALLBACK, function, NULL, &timer);
    boot_services->SetTimer(timer, TimerPeriodic, 0);
}

void stage_tick_watch(void)
{
    on_every_tick(count_tick);
}

static void wait_for_a_key(void)
{
    stager_say("hanging");
    while (!(inb(UART_COM1 + UART_LINE_STATUS) & UART_DATA_READY))
        continue;
    inb(UART_COM1);
}

void stage_hang_at_exit(void)
{
    after_exit(wait_for_a_key);
}

static EFI_ALLOCATE_PAGES real_allocate;

static EFIAPI EFI_STATUS allocate_strictly(EFI_ALLOCATE_TYPE how, EFI_MEMORY_TYPE type, UINTN pages,
                                           EFI_PHYSICAL_ADDRESS *address)
{
    return type == EfiReservedMemoryType ? EFI_INVALID_PARAMETER
                                         : real_allocate(how, type, pages, address);
}

void stage_strict_types(void)
{
    real_allocate = boot_services->AllocatePages;
    boot_services->AllocatePages = allocate_strictly;
}

static EFIAPI EFI_STATUS give_up(__attribute__((unused)) SIMPLE_TEXT_OUTPUT_INTERFACE *self,
                                 __attribute__((unused)) CHAR16 *text)
{
    return EFI_DEVICE_ERROR;
}

void stage_impatient_console(void)
{
    system_table->ConOut->OutputString = give_up;
}

/* Stops every USB controller but the stick's. */
void stage_fast_boot(void)
{
    const EFI_DEVICE_PATH *stick = device_path_of(loaded_image->DeviceHandle);

    FOR_EACH_HANDLE (handle, USB_HOST_GUID)
        if (!device_path_starts_with(stick, device_path_of(handle)) &&
            !EFI_ERROR(boot_services->DisconnectController(handle, NULL, NULL)))
            stager_say("a USB controller is stopped");
}

static void stop_keyboards(bool only_usb)
{
    const EFI_GUID text_input = EFI_SIMPLE_TEXT_INPUT_PROTOCOL_GUID;

    FOR_EACH_HANDLE (handle, text_input) {
        const EFI_DEVICE_PATH *path = device_path_of(handle);

        if ((only_usb ? device_path_find(path, MESSAGING_DEVICE_PATH, MSG_USB_DP) : path) &&
            !device_path_find(path, MESSAGING_DEVICE_PATH, MSG_UART_DP) &&
            !EFI_ERROR(boot_services->DisconnectController(handle, NULL, NULL)))
            stager_say("a keyboard is stopped");
    }
}

/* Their controller runs, as for a stick. */
void stage_idle_keyboards(void)
{
    stop_keyboards(true);
}

static EFI_INPUT_READ_KEY real_read_key;
static EFI_CONNECT_CONTROLLER real_connect;

static EFIAPI EFI_STATUS connect_nothing(__attribute__((unused)) EFI_HANDLE controller,
                                         __attribute__((unused)) EFI_HANDLE *drivers,
                                         __attribute__((unused)) EFI_DEVICE_PATH *rest,
                                         __attribute__((unused)) BOOLEAN recursive)
{
    return EFI_NOT_FOUND;
}

static EFIAPI EFI_STATUS connect_and_read(SIMPLE_INPUT_INTERFACE *self, EFI_INPUT_KEY *key)
{
    boot_services->ConnectController = real_connect;
    self->ReadKeyStroke = real_read_key;
    pci_connect_drivers(PCI_CLASS_USB, PCI_ALL);
    return real_read_key(self, key);
}

/* Nothing but the first ReadKeyStroke brings them back. */
void stage_keyboards_on_demand(void)
{
    stop_keyboards(false);
    real_connect = boot_services->ConnectController;
    boot_services->ConnectController = connect_nothing;
    real_read_key = system_table->ConIn->ReadKeyStroke;
    system_table->ConIn->ReadKeyStroke = connect_and_read;
}
