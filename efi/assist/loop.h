#pragma once

/* Runs the guest from the state in `guest`, for ever. */
_Noreturn void loop_run(void);
