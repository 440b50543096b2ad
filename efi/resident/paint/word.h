/* The widest access there is without the vector registers, which are the payload's. */
#pragma once

#include <stdint.h>

typedef uintptr_t __attribute__((may_alias, aligned(1))) word;
typedef uint32_t __attribute__((may_alias, aligned(1))) unaligned_pixel;
