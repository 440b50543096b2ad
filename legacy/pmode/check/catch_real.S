/* Real-mode exception handlers for the time of a TRY. No error code is pushed in this mode. */
#include "attempt.h"

    .code16
    .text
    .globl pm_real_catchers
pm_real_catchers:
    vector = 0
    .rept REAL_VECTORS
    pushw $vector
    jmp 1f
    vector = vector + 1
    .endr

1:  popw %cs:pm_attempt + ATTEMPT_VECTOR
    movw $0, %cs:pm_attempt + ATTEMPT_VECTOR + 2
    popw %cs:pm_attempt + ATTEMPT_EIP
    popw %cs:pm_attempt + ATTEMPT_CS
    popw %cs:pm_attempt + ATTEMPT_EFLAGS
    jmp *%cs:pm_attempt + ATTEMPT_END
