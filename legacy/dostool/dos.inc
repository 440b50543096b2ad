#include "dos_calls.h"

.macro dos function, subfunction=0
    mov $\function << 8 | \subfunction, %ax
    int $DOS
.endm
