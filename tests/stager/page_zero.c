/* Stages in which the firmware has data of its own in page 0. */
#include <x86/registers.h>

#include "stages.h"
#include "text/bytes.h"

#define PATTERN 0x5a

/* Volatile, so that no tool takes it for a null pointer. */
static uint8_t *volatile page_zero;
static EFI_RESET_SYSTEM real_reset;

static bool is_whole(void)
{
    for (uintptr_t at = 0; at < PAGE_SIZE; at += sizeof(uint64_t))
        if (page_zero[at] != PATTERN)
            return false;
    return true;
}

static EFIAPI EFI_STATUS check_and_reset(EFI_RESET_TYPE type, EFI_STATUS status, UINTN size,
                                         CHAR16 *data)
{
    stager_say(is_whole() ? "page 0 is whole at the reset" : "FAIL page 0 at the reset");
    return real_reset(type, status, size, data);
}

/* As on VMware. */
void stage_page_0_nvs(void)
{
    EFI_PHYSICAL_ADDRESS page = 0;

    boot_services->FreePages(page, 1);
    if (EFI_ERROR(boot_services->AllocatePages(AllocateAddress, EfiACPIMemoryNVS, 1, &page)))
        stager_say("FAIL page 0 is taken");
    memset(page_zero, PATTERN, PAGE_SIZE);
    real_reset = system_table->RuntimeServices->ResetSystem;
    system_table->RuntimeServices->ResetSystem = check_and_reset;
}

static EFIAPI void check(EFI_EVENT event, __attribute__((unused)) void *context)
{
    if (is_whole())
        return;
    stager_say("FAIL page 0 changed");
    boot_services->SetTimer(event, TimerCancel, 0);
}

/* As a CSM's drivers, which look there at any time. */
void stage_page_0_watch(void)
{
    memset(page_zero, PATTERN, PAGE_SIZE);
    on_every_tick(check);
}
