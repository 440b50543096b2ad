/* The Platform Initialization specification's Timer Architectural Protocol. */
#pragma once

#include <efi.h>

#define TIMER_GUID \
    ((EFI_GUID){0x26baccb3, 0x6f42, 0x11d4, {0xbc, 0xe7, 0x00, 0x80, 0xc7, 0x3c, 0x88, 0x81}})

typedef VOID EFIAPI timer_handler(UINT64 units_passed);

struct timer_protocol {
    EFI_STATUS(EFIAPI *register_handler)(struct timer_protocol *self, timer_handler *handler);
    EFI_STATUS(EFIAPI *set_period)(struct timer_protocol *self, UINT64 period);
    EFI_STATUS(EFIAPI *get_period)(struct timer_protocol *self, UINT64 *period);
    EFI_STATUS(EFIAPI *soft_interrupt)(struct timer_protocol *self);
};
