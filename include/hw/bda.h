/* The BIOS data area at 0040h:0000h, which programs read and write directly. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define BDA_SEGMENT     0x40
#define BDA_VIDEO_PAGES 8
#define BDA_KEY_SLOTS   16
#define TICKS_PER_DAY   0x1800b0

/* shift_flags. The three locks are also in held_keys, for the keys themselves. */
#define SHIFT_RIGHT   0x01
#define SHIFT_LEFT    0x02
#define SHIFT_CONTROL 0x04
#define SHIFT_ALT     0x08
#define LOCK_SCROLL   0x10
#define LOCK_NUM      0x20
#define LOCK_CAPS     0x40
#define LOCK_INSERT   0x80
/* held_keys */
#define HELD_LEFT_CONTROL 0x01
#define HELD_LEFT_ALT     0x02
#define HELD_SYSRQ        0x04
#define HELD_PAUSE        0x08
/* keyboard_mode */
#define KEYBOARD_AFTER_E1      0x01
#define KEYBOARD_AFTER_E0      0x02
#define KEYBOARD_RIGHT_CONTROL 0x04
#define KEYBOARD_RIGHT_ALT     0x08
#define KEYBOARD_ENHANCED      0x10

/* equipment */
#define EQUIPMENT_FLOPPY         0x0001
#define EQUIPMENT_FPU            0x0002
#define EQUIPMENT_MOUSE          0x0004
#define EQUIPMENT_COLOUR_80      0x0020
#define EQUIPMENT_SERIAL_SHIFT   9
#define EQUIPMENT_PARALLEL_SHIFT 14

/* video_mode */
#define MODE_TEXT        0x03
#define MODE_CGA_4       0x04
#define MODE_CGA_2       0x06
#define MODE_MONO_TEXT   0x07
#define MODE_256_COLOURS 0x13
#define MODE_VBE         0xff
/* video_control */
#define VIDEO_REAL_CURSOR 0x01 /* the cursor's lines are not stretched to the font */
#define VIDEO_256_KIB     0x60
#define VIDEO_NOT_CLEARED 0x80

struct __attribute__((packed)) far_pointer {
    uint16_t offset;
    uint16_t segment;
};

struct __attribute__((packed)) text_position {
    uint8_t column;
    uint8_t row;
};

struct __attribute__((packed)) bda {
    uint16_t serial_ports[4];
    uint16_t parallel_ports[3];
    uint16_t ebda_segment;
    uint16_t equipment;
    uint8_t post_status;
    uint16_t memory_kib;
    uint8_t manufacturing[2];
    uint8_t shift_flags;
    uint8_t held_keys;
    uint8_t alt_keypad;
    uint16_t key_head;
    uint16_t key_tail;
    uint16_t keys[BDA_KEY_SLOTS];
    uint8_t floppy_calibrated;
    uint8_t floppy_motors;
    uint8_t floppy_motor_ticks;
    uint8_t floppy_status;
    uint8_t floppy_controller[7];
    uint8_t video_mode;
    uint16_t columns;
    uint16_t page_size;
    uint16_t page_start;
    struct text_position cursor[BDA_VIDEO_PAGES];
    uint8_t cursor_last_line;
    uint8_t cursor_first_line;
    uint8_t active_page;
    uint16_t crtc_port;
    uint8_t cga_mode_control;
    uint8_t cga_palette;
    struct far_pointer resume;
    uint8_t last_stray_irq;
    uint32_t ticks;
    uint8_t midnight;
    uint8_t break_flag;
    uint16_t reset_flag;
    uint8_t disk_status;
    uint8_t disk_count;
    uint8_t disk_control;
    uint8_t disk_port_offset;
    uint8_t parallel_timeouts[4];
    uint8_t serial_timeouts[4];
    uint16_t keys_start;
    uint16_t keys_end;
    uint8_t last_row;
    uint16_t character_height;
    uint8_t video_control;
    uint8_t video_switches;
    uint8_t vga_flags;
    uint8_t display_combination;
    uint8_t floppy_data_rate;
    uint8_t disk_controller[3];
    uint8_t floppy_capabilities;
    uint8_t floppy_media[4];
    uint8_t floppy_cylinder[2];
    uint8_t keyboard_mode;
    uint8_t keyboard_leds;
    struct far_pointer wait_flag;
    uint32_t wait_microseconds;
    uint8_t wait_active;
    uint8_t network[7];
    struct far_pointer video_save_table;
    uint8_t reserved[0x54];
};

_Static_assert(offsetof(struct bda, memory_kib) == 0x13, "BDA layout");
_Static_assert(offsetof(struct bda, video_mode) == 0x49, "BDA layout");
_Static_assert(offsetof(struct bda, ticks) == 0x6c, "BDA layout");
_Static_assert(offsetof(struct bda, last_row) == 0x84, "BDA layout");
_Static_assert(offsetof(struct bda, keyboard_mode) == 0x96, "BDA layout");
_Static_assert(offsetof(struct bda, video_save_table) == 0xa8, "BDA layout");
_Static_assert(sizeof(struct bda) == 0x100, "BDA layout");
