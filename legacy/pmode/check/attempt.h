/* What attempt.c and catch_real.S agree on. */
#pragma once

/* Offsets in struct attempt. */
#define ATTEMPT_VECTOR 0
#define ATTEMPT_EIP    4
#define ATTEMPT_EFLAGS 8
#define ATTEMPT_CS     12
#define ATTEMPT_END    20

/* Real mode's exceptions are among the vectors up to #GP. */
#define REAL_VECTORS   14
#define REAL_STUB_SIZE 4
