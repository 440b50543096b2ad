/* For assembler files that define interrupt entries. */

/* An entry that runs `void function(struct regs *)` and returns with IRET. */
.macro SERVICE name, function
    .global \name
\name:
    call enter_service
    .word \function
.endm
