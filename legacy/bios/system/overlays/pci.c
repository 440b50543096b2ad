/* The real-mode calls of the PCI BIOS specification 2.1, through configuration mechanism 1. */
#include "system/pci.h"

#include <x86/io.h>

#include "frame/service.h"
#include "report/report.h"
#include "time/time.h"

enum function {
    CHECK = 0x01,
    FIND_DEVICE = 0x02,
    FIND_CLASS = 0x03,
    READ_BYTE = 0x08, /* then a word and a doubleword, and the three writes */
    WRITE_BYTE = 0x0b,
    WRITE_DWORD = 0x0d,
};

enum status {
    PCI_OK,
    PCI_UNSUPPORTED = 0x81,
    PCI_BAD_VENDOR = 0x83,
    PCI_NOT_FOUND = 0x86,
    PCI_BAD_REGISTER = 0x87,
};

#define CONFIG_ADDRESS 0xcf8
#define CONFIG_DATA    0xcfc
#define CONFIG_ENABLE  0x80000000
#define CONFIG_SIZE    0x100

#define REGISTER_ID     0x00
#define REGISTER_CLASS  0x08 /* above the revision's byte */
#define REGISTER_HEADER 0x0c
#define MANY_FUNCTIONS  0x00800000
#define NO_VENDOR       0xffff
#define FUNCTIONS       8
#define CLASS_MASK      0xffffff

#define PCI_SIGNATURE 0x20494350 /* "PCI " */
#define PCI_VERSION   0x0210
#define MECHANISM_1   0x01

/* A place is as in BX: the bus above the device above the function. Returns the data port. */
static uint16_t select_register(unsigned place, unsigned offset)
{
    outl(CONFIG_ADDRESS, CONFIG_ENABLE | place << 8 | (offset & ~(sizeof(uint32_t) - 1)));
    return CONFIG_DATA + offset % sizeof(uint32_t);
}

static uint32_t read_dword(unsigned place, unsigned offset)
{
    return inl(select_register(place, offset));
}

static bool matches(const struct regs *regs, unsigned place, uint32_t id)
{
    if (regs->al == FIND_CLASS)
        return read_dword(place, REGISTER_CLASS) >> 8 == (regs->ecx & CLASS_MASK);
    return id == ((uint32_t)regs->cx << 16 | regs->dx);
}

static enum status find(struct regs *regs)
{
    unsigned to_skip = regs->si;

    if (regs->al == FIND_DEVICE && regs->dx == NO_VENDOR)
        return PCI_BAD_VENDOR;
    for (unsigned place = 0; place >> 8 <= handoff.hardware.last_pci_bus; place++) {
        uint32_t id = read_dword(place, REGISTER_ID);
        bool is_there = (uint16_t)id != NO_VENDOR;

        if (is_there && matches(regs, place, id) && !to_skip--) {
            regs->bx = place;
            return PCI_OK;
        }
        /* A device with one function may answer for all eight. */
        if (place % FUNCTIONS == 0 &&
            !(is_there && read_dword(place, REGISTER_HEADER) & MANY_FUNCTIONS))
            place += FUNCTIONS - 1;
    }
    return PCI_NOT_FOUND;
}

static enum status access(struct regs *regs)
{
    bool is_write = regs->al >= WRITE_BYTE;
    unsigned size = 1 << (regs->al - (is_write ? WRITE_BYTE : READ_BYTE));

    if (regs->di >= CONFIG_SIZE || regs->di % size)
        return PCI_BAD_REGISTER;

    uint16_t port = select_register(regs->bx, regs->di);
    if (size == sizeof(regs->cl))
        is_write ? outb(port, regs->cl) : (void)(regs->cl = inb(port));
    else if (size == sizeof(regs->cx))
        is_write ? outw(port, regs->cx) : (void)(regs->cx = inw(port));
    else
        is_write ? outl(port, regs->ecx) : (void)(regs->ecx = inl(port));
    return PCI_OK;
}

void pci_service(struct regs *regs)
{
    if (regs->al == CHECK) {
        regs->al = MECHANISM_1;
        regs->bx = PCI_VERSION;
        regs->cl = handoff.hardware.last_pci_bus;
        regs->edx = PCI_SIGNATURE;
        set_status(regs, PCI_OK);
    } else if (regs->al == FIND_DEVICE || regs->al == FIND_CLASS) {
        set_status(regs, find(regs));
    } else if (regs->al >= READ_BYTE && regs->al <= WRITE_DWORD) {
        set_status(regs, access(regs));
    } else {
        unsupported(regs, TIME_VECTOR, PCI_UNSUPPORTED);
    }
}
