/* What the user asked for: one entry of downshift.ini, with the load options on top. */
#pragma once

#include <contract/handoff.h>
#include <stdbool.h>
#include <stddef.h>

#define SETTINGS_FILE_NAME "downshift.ini"
#define MAX_MODULES        32

enum payload_source {
    PAYLOAD_TOUR,
    PAYLOAD_FILE,
    PAYLOAD_DISK_SELF,
    PAYLOAD_DISK_NUMBER,
    PAYLOAD_DISK_ID,
    PAYLOAD_DISK_ALL, /* only for a drive */
};

enum payload_kind {
    KIND_AUTO,
    KIND_COM,
    KIND_BOOT_SECTOR,
    KIND_FLOPPY,
    KIND_DISK,
    KIND_CDROM,
    KIND_MULTIBOOT,
    KIND_LINUX,
};

enum serial_choice {
    SERIAL_AUTO,
    SERIAL_OFF,
    SERIAL_PORT,
};

enum display_choice {
    DISPLAY_CHOICE_AUTO,
    DISPLAY_CHOICE_VGA,
    DISPLAY_CHOICE_FRAMEBUFFER,
    DISPLAY_CHOICE_NONE,
};

enum firmware_choice {
    FIRMWARE_AUTO,
    FIRMWARE_EXIT,
    FIRMWARE_KEEP,
};

enum assist_choice {
    ASSIST_AUTO,
    ASSIST_YES,
    ASSIST_NO,
};

enum rom_choice {
    ROM_AUTO,
    ROM_NO,
    ROM_RAM,
};

enum cpus_choice {
    CPUS_AUTO,
    CPUS_ALL,
};

enum acpi_choice {
    ACPI_AUTO,
    ACPI_NO,
};

enum sound_choice {
    SOUND_AUTO,
    SOUND_NO,
};

enum clock_choice {
    CLOCK_CHOICE_AUTO,
    CLOCK_CHOICE_PIT,
    CLOCK_CHOICE_HPET,
    CLOCK_CHOICE_APIC,
};

/* One of several screens or processors. */
struct pick {
    enum {
        PICK_AUTO,
        PICK_FIRST,
        PICK_NUMBER
    } how;
    uint8_t number;
};

/* One `drive` line. */
struct drive_setting {
    enum payload_source source;
    unsigned disk_number;
    const char *name;
    bool writable;
};

/* Text is UTF-8, empty when not given, and belongs to whoever parsed it. */
struct settings {
    const char *title;

    enum payload_source payload_source;
    const char *payload;
    unsigned disk_number;
    enum payload_kind kind;
    const char *args;
    const char *initrd;
    const char *modules[MAX_MODULES];
    size_t module_count;
    bool modules_inherited; /* so the next `module` starts a new list */
    bool writable;
    struct drive_setting drives[MAX_DRIVES];
    size_t drive_count;
    bool drives_inherited; /* as for modules */

    enum exit_action on_exit;
    enum serial_choice serial_choice;
    uint16_t serial_port;
    uint32_t serial_rate; /* 0 if not given */
    enum display_choice display;
    enum firmware_choice firmware;
    enum assist_choice assist;
    enum rom_choice rom;
    enum cpus_choice cpus;
    enum acpi_choice acpi;
    enum sound_choice sound;
    enum clock_choice clock;
    struct pick screen, painter;
    uint8_t quarter_turns; /* of the picture, clockwise */
    bool verbose;
};

/* The payload, in the terms of a `drive` line. */
static inline struct drive_setting payload_as_drive(const struct settings *settings)
{
    return (struct drive_setting){settings->payload_source, settings->disk_number,
                                  settings->payload, settings->writable};
}
