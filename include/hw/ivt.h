/* The real-mode vectors that IBM gave to the BIOS's services, its hooks and its tables. */
#pragma once

#define VIDEO_VECTOR     0x10
#define EQUIPMENT_VECTOR 0x11
#define DISK_VECTOR      0x13
#define SERIAL_VECTOR    0x14
#define SYSTEM_VECTOR    0x15
#define KEYBOARD_VECTOR  0x16
#define PRINTER_VECTOR   0x17
#define TIME_VECTOR      0x1a

/* The BIOS calls these, for a program to hook. */
#define PRINT_SCREEN_VECTOR  0x05
#define CONTROL_BREAK_VECTOR 0x1b
#define RTC_ALARM_VECTOR     0x4a

/* These point at data. */
#define VIDEO_TABLE_VECTOR   0x1d
#define HIGH_GLYPHS_VECTOR   0x1f /* the second half of the CGA modes' font */
#define GRAPHICS_FONT_VECTOR 0x43
