/*
 * How a takeover shows on each kind of controller. No driver can use one without leaving a mark in
 * its registers, so a look at them tells, with no trap: also without the assist.
 */
#pragma once

#include "resident/owners/owners.h"

struct controller_kind {
    const char *name;
    void (*look)(const struct controller *controller, struct look *look);
    /* Optional: before each call that may reach its driver, and after. */
    void (*open)(const struct controller *controller);
    void (*close)(const struct controller *controller);
    /* For a kind whose look can be `is_halted`. */
    void (*resume)(const struct controller *controller);
    bool has_traces;
    bool is_polled;      /* its driver may touch it in a timer event */
    bool is_usb;         /* these hand ports to each other, and so have one owner */
    bool driver_flushes; /* FlushBlocks does what it says, or there is no cache */
};

extern const struct controller_kind uhci_kind, ohci_kind, ehci_kind, xhci_kind, ahci_kind, ide_kind,
    nvme_kind, sd_kind, virtio_kind, legacy_virtio_kind;

/* For a kind whose registers we do not know. The first is for one that could do damage. */
extern const struct controller_kind shut_kind, other_kind;

/* Whether the disk failed its last command. EDK II of 2022 calls that a success, on AHCI. */
bool ahci_shows_error(const struct controller *controller, unsigned port);

/* For an AHCI controller whose driver has gone: its ports stop writing to that driver's memory. */
void ahci_stop_receiving(const struct controller *controller);
