/* `downshift cc` compiles as hosted, for main's implicit return. gcc then asks for this file. */
#pragma once

#if __STDC_HOSTED__
#include <stdint-gcc.h>
#else
#include_next <stdint.h>
#endif
