/* Each stage is one way in which firmware differs. It prints what it did, for the test to check. */
#pragma once

#include <hw/uart.h>

#include "uefi/firmware.h"

/* Where a payload asks a stage to play its part. */
#define CUE (UART_COM1 + UART_SCRATCH)

/* Straight to COM1, so that it also works after the exit. */
void stager_say(const char *format, ...);

/* Runs once the firmware's ExitBootServices has succeeded. */
void after_exit(void (*action)(void));

void on_every_tick(EFI_EVENT_NOTIFY function);

extern EFI_LOADED_IMAGE *staged_image;

static inline bool is_in_loader(const void *code)
{
    return (uintptr_t)code - (uintptr_t)staged_image->ImageBase < staged_image->ImageSize;
}

uint64_t application_pages(void);

void hide_memory_below_4_gib(void);
void stage_no_execute(void);
void stage_protect_image(void);
void stage_page_0_nvs(void);
void stage_page_0_watch(void);
void stage_strict_types(void);
void stage_many_ranges(void);
void stage_low_hole(void);
void stage_top_hole(void);
void stage_no_low_memory(void);
void stage_busy_low_memory(void);
void stage_stale_key(void);

void stage_five_levels(void);
void stage_pcid(void);
void stage_cet(void);
void stage_x2apic(void);
void stage_vt_x_off(void);
void stage_plain_pci(void);
void stage_no_guests(void);
void stage_reset_watch(void);
void stage_pending_interrupts(void);
void stage_timer_on_pic(void);
void stage_no_8259(void);
void stage_spurious_irq(void);
void stage_stalled_disk(void);
void stage_x2apic_madt(void);
void stage_hang_at_exit(void);
void stage_spare_screen(void);
void stage_iommu(void);
void stage_broken_reset(void);
void stage_tick_watch(void);
void stage_odd_framebuffer(void);
void stage_other_input(void);
void stage_fast_boot(void);
void stage_impatient_console(void);

void stage_timer_on_hpet(void);
void stage_quick_timer(void);
void stage_pace_watch(void);
void stage_fast_clock(void);
void stage_dma_protection(void);
void stage_odd_dma_addresses(void);
void stage_amd_iommu(void);
void stage_idle_keyboards(void);
void stage_keyboards_on_demand(void);
void stage_no_flush_command(void);
void stage_silent_stick(void);
void stage_sd(void);
void stage_raid(void);

void stage_legacy_region(void);
void stage_csm(void);
void stage_relock(void);
