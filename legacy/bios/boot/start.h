/* The last steps before the payload. */
#pragma once

#include <contract/handoff.h>

/* Text in high memory, which is filled out with zeros. */
void print_from_loader(uint32_t address);

/* guard.S */
void install_guard(uint32_t spare_entry);

/* As handoff.start says. */
_Noreturn void start_payload(void);

/* A jump to the reset vector. */
_Noreturn void reset_service(void);

/* int 19h boots the first drive again, and int 18h gives up. */
_Noreturn void bootstrap_service(void);
_Noreturn void boot_failure_service(void);

/* Leaves the BIOS for good, forgetting every service in progress. */
_Noreturn void start_real(const struct start *start);
