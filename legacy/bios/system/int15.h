/* int 15h, where IBM put what fitted nowhere else. */
#pragma once

#include "frame/regs.h"

#define SYSTEM_UNSUPPORTED 0x86

enum system_function {
    A20_GATE = 0x24,
    KEYBOARD_HOOK = 0x4f,
    POWER_MANAGEMENT = 0x53,
    EVENT_WAIT = 0x83,
    SYSRQ_HOOK = 0x85,
    WAIT = 0x86,
    EXTENDED_SIZE = 0x88,
    DEVICE_BUSY_HOOK = 0x90,
    DEVICE_DONE_HOOK = 0x91,
    CONFIGURATION = 0xc0,
    FIND_EBDA = 0xc1,
    MOUSE = 0xc2,
};

/* What AH=C0h points to. */
extern struct configuration {
    uint16_t size; /* of what follows */
    uint8_t model, submodel, revision, features[5];
} configuration;

/* AH=87h, in real mode. Returns false if the count is too large. */
bool block_move(const struct regs *regs);

/* The functions in overlays. Each returns false for one that it does not know. */
bool machine_service(struct regs *regs);
bool apm_service(struct regs *regs);
