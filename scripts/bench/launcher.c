/* Starts timed.efi as the firmware would have, and reports the time-stamp counter just before. */
#include <hw/uart.h>
#include <x86/cpu.h>

#include "loader/firmware/allocate.h"
#include "loader/loading/files.h"
#include "resident/chips/serial.h"

#define LINE_ROOM 32

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    struct problem problem;
    struct file file;
    EFI_HANDLE timed;
    char line[LINE_ROOM];
    void *bytes;

    firmware_attach(image, table);
    if (!file_open(&file, "timed.efi", FILE_READ, &problem) ||
        !(bytes = allocate_scratch(file.size)) ||
        !file_read(&file, 0, bytes, file.size, &problem) ||
        EFI_ERROR(boot_services->LoadImage(FALSE, image, NULL, bytes, file.size, &timed)))
        return EFI_LOAD_ERROR;

    EFI_LOADED_IMAGE *its = protocol_on(timed, (EFI_GUID)EFI_LOADED_IMAGE_PROTOCOL_GUID);
    its->DeviceHandle = loaded_image->DeviceHandle;
    its->FilePath = loaded_image->FilePath;
    format_text(line, sizeof(line), "<began=%08X>\n", (uint32_t)read_tsc());
    serial_print(UART_COM1, line);
    return boot_services->StartImage(timed, NULL, NULL);
}
