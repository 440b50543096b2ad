/* The least that any loader must do: exit boot services, perhaps after reading payload.img. */
#include <hw/uart.h>
#include <x86/cpu.h>

#include "loader/firmware/allocate.h"
#include "loader/firmware/memory_map.h"
#include "loader/loading/files.h"
#include "resident/chips/serial.h"

#define LINE_ROOM 64

/* The link makes this one of the next two. */
void before_exit(void);

void do_nothing(void)
{
}

void read_payload(void)
{
    struct problem problem;
    struct file file;

    if (!file_open(&file, "payload.img", FILE_READ, &problem) ||
        !file_read(&file, 0, allocate_scratch(file.size), file.size, &problem))
        serial_print(UART_COM1, "<done>\n");
}

static uint32_t usable_bytes(const struct memory_map *map)
{
    uint32_t total = 0;

    for (size_t i = 0; i < map->count; i++)
        if (map->ranges[i].use <= MEMORY_BOOT_SERVICES)
            total += map->ranges[i].end - map->ranges[i].start;
    return total;
}

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    struct map_snapshot snapshot;
    char line[LINE_ROOM];

    firmware_attach(image, table);
    before_exit();
    if (!snapshot_take(&snapshot) || EFI_ERROR(exit_boot_services(&snapshot)))
        return EFI_LOAD_ERROR;
    format_text(line, sizeof(line), "<first=%08X>\n", (uint32_t)read_tsc());
    serial_print(UART_COM1, line);

    format_text(line, sizeof(line), "<usable=%08X>\n<done>\n", usable_bytes(&snapshot.map));
    serial_print(UART_COM1, line);
    for (;;)
        halt();
}
