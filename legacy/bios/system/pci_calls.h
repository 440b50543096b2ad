/*
 * The calls of the PCI BIOS specification 2.1, through configuration mechanism 1. They are compiled
 * for real mode and for BIOS32, which runs at any address: so they use no variable and no table.
 */
#pragma once

#include <hw/pci.h>

#include "frame/regs.h"

enum function {
    CHECK = 0x01,
    FIND_DEVICE = 0x02,
    FIND_CLASS = 0x03,
    READ_BYTE = 0x08, /* then a word and a doubleword, and the three writes */
    WRITE_BYTE = 0x0b,
    WRITE_DWORD = 0x0d,
    GET_ROUTES = 0x0e, /* these two only in real mode */
    SET_ROUTE = 0x0f,
};

enum status {
    PCI_OK,
    PCI_UNSUPPORTED = 0x81,
    PCI_BAD_VENDOR = 0x83,
    PCI_NOT_FOUND = 0x86,
    PCI_BAD_REGISTER = 0x87,
};

#define REGISTER_HEADER 0x0c
#define MANY_FUNCTIONS  0x00800000
#define CLASS_MASK      0xffffff

#define PCI_SIGNATURE 0x20494350 /* "PCI " */
#define PCI_VERSION   0x0210
#define MECHANISM_1   0x01

static inline bool matches(const struct regs *regs, unsigned place, uint32_t id)
{
    if (regs->al == FIND_CLASS)
        return pci_read_dword(place, PCI_REGISTER_CLASS) >> 8 == (regs->ecx & CLASS_MASK);
    return id == ((uint32_t)regs->cx << 16 | regs->dx);
}

static inline enum status find(struct regs *regs, uint8_t last_bus)
{
    unsigned to_skip = regs->si;

    if (regs->al == FIND_DEVICE && regs->dx == PCI_NO_VENDOR)
        return PCI_BAD_VENDOR;
    for (unsigned place = 0; place >> 8 <= last_bus; place++) {
        uint32_t id = pci_read_dword(place, PCI_REGISTER_ID);
        bool is_there = (uint16_t)id != PCI_NO_VENDOR;

        if (is_there && matches(regs, place, id) && !to_skip--) {
            regs->bx = place;
            return PCI_OK;
        }
        /* A device with one function may answer for all eight. */
        if (place % PCI_FUNCTIONS == 0 &&
            !(is_there && pci_read_dword(place, REGISTER_HEADER) & MANY_FUNCTIONS))
            place += PCI_FUNCTIONS - 1;
    }
    return PCI_NOT_FOUND;
}

static inline enum status access(struct regs *regs)
{
    bool is_write = regs->al >= WRITE_BYTE;
    unsigned size = 1 << (regs->al - (is_write ? WRITE_BYTE : READ_BYTE));

    if (regs->di >= PCI_CONFIG_SIZE || regs->di % size)
        return PCI_BAD_REGISTER;

    uint16_t port = pci_select(regs->bx, regs->di);
    if (size == sizeof(regs->cl))
        is_write ? outb(port, regs->cl) : (void)(regs->cl = inb(port));
    else if (size == sizeof(regs->cx))
        is_write ? outw(port, regs->cx) : (void)(regs->cx = inw(port));
    else
        is_write ? outl(port, regs->ecx) : (void)(regs->ecx = inl(port));
    return PCI_OK;
}

/* Returns false for a function that it does not know, having failed it. */
static inline bool pci_serve(struct regs *regs, uint8_t last_bus)
{
    enum status status = PCI_UNSUPPORTED;

    if (regs->al == CHECK) {
        regs->al = MECHANISM_1;
        regs->bx = PCI_VERSION;
        regs->cl = last_bus;
        regs->edx = PCI_SIGNATURE;
        status = PCI_OK;
    } else if (regs->al == FIND_DEVICE || regs->al == FIND_CLASS) {
        status = find(regs, last_bus);
    } else if (regs->al >= READ_BYTE && regs->al <= WRITE_DWORD) {
        status = access(regs);
    }
    regs->ah = status;
    set_carry(regs, status);
    return status != PCI_UNSUPPORTED;
}
