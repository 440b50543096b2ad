/* The last steps before the payload. */
#pragma once

#include <contract/handoff.h>

void print_notices(void);

/* As handoff.start says. */
_Noreturn void start_payload(void);

/* int 19h boots the first drive again, and int 18h gives up. */
_Noreturn void bootstrap_service(void);
_Noreturn void boot_failure_service(void);

/* Leaves the BIOS for good, forgetting every service in progress. */
_Noreturn void start_real(const struct start *start);
