/* What this PC has. Downshift's BIOS says so; under another BIOS the library probes. */
#pragma once

#include <downshift/extension.h>
#include <stdbool.h>
#include <stdint.h>

struct machine {
    uint32_t text_address; /* the text screen's linear address */
    uint16_t serial_port;  /* the UART that gets a copy of the console, or 0 */
    uint8_t clock;         /* DOWNSHIFT_CLOCK_... */
    bool is_downshift;
    bool has_vga;
    bool has_pic;
    bool has_8042;
    bool needs_refresh; /* see console_refresh() */
    bool needs_apic;    /* the local APIC must stay enabled */
};

const struct machine *machine_info(void);
