/*
 * Whose each device is. Two drivers on one controller corrupt each other, and then the disk. So the
 * firmware has only the controllers that are listed here, and only until the payload touches them.
 * Every other device is the payload's from the start.
 */
#pragma once

#include <efi.h>
#include <stdbool.h>
#include <stddef.h>

#define MAX_CONTROLLERS 32

/* From the best to the worst. The last two are for good. */
enum owner {
    OWNED_BY_FIRMWARE,
    OWNED_BY_UNKNOWN, /* it is out of reach for the moment, as while a PCI scan measures its BARs */
    OWNED_BY_NOBODY,  /* it has stalled */
    OWNED_BY_PAYLOAD,
};

/* Digests of registers. */
struct look {
    uint32_t presence; /* these change only if it cannot be reached */
    uint32_t setup;    /* the firmware has set these once */
    uint32_t traces;   /* and changes these in its calls */
    bool may_master;
    bool is_halted; /* with nothing forgotten */
};

struct controller {
    EFI_PCI_IO_PROTOCOL *pci;
    const struct controller_kind *kind;
    struct usb_host *usb; /* NULL for another kind */
    uint32_t offset;      /* of its registers, */
    uint8_t bar;          /* in this */
    uint8_t channels;     /* an IDE controller's that are in use, a bit for each */
    uint8_t decoding;     /* the command register's bits that the firmware had set */
    bool has_input;       /* a keyboard or a pointer, whose driver polls it */
    uint16_t place;       /* as in hw/pci.h */

    enum owner owner;
    struct look as_left;
    uint32_t missed_since;
    bool is_open, is_explained;
};

extern struct owners {
    struct controller controllers[MAX_CONTROLLERS];
    unsigned count;
} owners;

#define FOR_EACH_CONTROLLER(each)                         \
    for (struct controller * (each) = owners.controllers; \
         (each) < owners.controllers + owners.count; (each)++)

/* As the loader's last use of the firmware: notes how that leaves each controller. */
void owners_start(void);

/*
 * For resident/firmware.c, around a call. They look at `needed`, which may be NULL, and at those
 * that are polled.
 */
void owners_open(struct controller *needed);
void owners_close(void);

/* The rest go by the last look. A device that is behind no controller stays the firmware's. */
static inline enum owner owner_of(const struct controller *controller)
{
    return controller ? controller->owner : OWNED_BY_FIRMWARE;
}

/* No timer event can be stopped by itself, so they all run only if this is the firmware. */
enum owner owner_of_polled(void);

/* The same for what may reach any driver, as a reset does. In the firmware; it looks at all. */
bool firmware_owns_all(void);

/* In the firmware, after a driver was given up: stops its controller's DMA. */
void owners_retire(struct controller *controller);

/* Why its drives are not ready, once for each loss. Returns false if there is nothing to say. */
bool owners_explain(struct controller *controller, char *line, size_t room);
