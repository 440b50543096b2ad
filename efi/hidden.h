/* Included in every file by the build: nothing is imported, so no access needs the GOT. */
#pragma once

#ifndef __ASSEMBLER__
#pragma GCC visibility push(hidden)
#endif
