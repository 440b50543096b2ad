/* Applies the stages that stages.txt names, then starts staged.efi from the same folder. */
#include <hw/uart.h>

#include "loader/firmware/allocate.h"
#include "loader/loading/files.h"
#include "resident/chips/serial.h"
#include "stages.h"
#include "text/bytes.h"

#define LINE_ROOM   128
#define LOADER_ROOM 0x80000

static const struct {
    const char *name;
    void (*apply)(void);
} stages[] = {
    {"page-0-nvs", stage_page_0_nvs},
    {"page-0-watch", stage_page_0_watch},
    {"no-execute", stage_no_execute},
    {"protect-image", stage_protect_image},
    {"many-ranges", stage_many_ranges},
    {"low-hole", stage_low_hole},
    {"top-hole", stage_top_hole},
    {"no-low-memory", stage_no_low_memory},
    {"busy-low-memory", stage_busy_low_memory},
    {"stale-key", stage_stale_key},
    {"five-levels", stage_five_levels},
    {"pcid", stage_pcid},
    {"cet", stage_cet},
    {"x2apic", stage_x2apic},
    {"vt-x-off", stage_vt_x_off},
    {"no-guests", stage_no_guests},
    {"reset-watch", stage_reset_watch},
    {"pending", stage_pending_interrupts},
    {"timer-on-pic", stage_timer_on_pic},
    {"no-8259", stage_no_8259},
    {"iommu", stage_iommu},
    {"broken-reset", stage_broken_reset},
    {"tick-watch", stage_tick_watch},
    {"legacy-region", stage_legacy_region},
    {"csm", stage_csm},
    {"relock", stage_relock},
    {"odd-framebuffer", stage_odd_framebuffer},
    {"spare-screen", stage_spare_screen},
    {"spurious-irq", stage_spurious_irq},
    {"stalled-disk", stage_stalled_disk},
    {"wide-madt", stage_x2apic_madt},
    {"hang-at-exit", stage_hang_at_exit},
    {"strict-types", stage_strict_types},
    {"other-input", stage_other_input},
    {"fast-boot", stage_fast_boot},
    {"timer-on-hpet", stage_timer_on_hpet},
    {"quick-timer", stage_quick_timer},
    {"pace-watch", stage_pace_watch},
    {"fast-clock", stage_fast_clock},
    {"dma-protection", stage_dma_protection},
    {"odd-dma-addresses", stage_odd_dma_addresses},
    {"amd-iommu", stage_amd_iommu},
    {"idle-keyboards", stage_idle_keyboards},
    {"keyboards-on-demand", stage_keyboards_on_demand},
    {"no-flush-command", stage_no_flush_command},
    {"silent-stick", stage_silent_stick},
    {"plain-pci", stage_plain_pci},
    {"sd", stage_sd},
    {"raid", stage_raid},
    {"impatient-console", stage_impatient_console},
};

static char wanted[2 * LINE_ROOM];
EFI_LOADED_IMAGE *staged_image;

void stager_say(const char *format, ...)
{
    char line[LINE_ROOM];
    va_list arguments;

    va_start(arguments, format);
    format_list(line, sizeof(line), format, arguments);
    va_end(arguments);
    serial_print(UART_COM1, "stager: ");
    serial_print(UART_COM1, line);
    serial_print(UART_COM1, "\n");
}

static bool is_wanted(const char *name)
{
    for (const char *word = wanted; *word; word++)
        if ((word == wanted || word[-1] == ' ') && !memcmp(word, name, strlen(name)))
            return true;
    return false;
}

static size_t read_whole(const char *path, void *to, size_t room)
{
    struct problem problem;
    struct file file;

    if (file_open(&file, path, FILE_READ, &problem) && file.size <= room &&
        file_read(&file, 0, to, file.size, &problem))
        return file.size;
    stager_say("FAIL cannot read %s", path);
    return 0;
}

static EFI_HANDLE load_staged(void)
{
    void *bytes = allocate_scratch(LOADER_ROOM);
    size_t size = read_whole("staged.efi", bytes, LOADER_ROOM);
    EFI_HANDLE staged = NULL;

    if (is_wanted("high"))
        hide_memory_below_4_gib();
    boot_services->LoadImage(FALSE, image_handle, NULL, bytes, size, &staged);
    release_everything();

    staged_image = protocol_on(staged, (EFI_GUID)EFI_LOADED_IMAGE_PROTOCOL_GUID);
    staged_image->DeviceHandle = loaded_image->DeviceHandle;
    staged_image->FilePath = loaded_image->FilePath;
    stager_say("loaded at %llX", (unsigned long long)staged_image->ImageBase);
    return staged;
}

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    firmware_attach(image, table);
    read_whole("stages.txt", wanted, sizeof(wanted) - 1);

    EFI_HANDLE staged = load_staged();
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (is_wanted(stages[i].name))
            stages[i].apply();

    uint64_t before = application_pages();
    EFI_STATUS status = boot_services->StartImage(staged, NULL, NULL);
    stager_say("back, %s, with %lld more pages taken", EFI_ERROR(status) ? "failed" : "succeeded",
               (long long)(application_pages() - before));
    system_table->RuntimeServices->ResetSystem(EfiResetShutdown, EFI_SUCCESS, 0, NULL);
    return status;
}
