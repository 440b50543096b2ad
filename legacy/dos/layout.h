/* From low to high: the little DOS, its stack, the environment's block, the program's block. */
#pragma once

#include <contract/dos.h>
#include <hw/memory_map.h>

#define CONTROL_C_VECTOR 0x23

#define ENVIRONMENT_PARAGRAPHS 2
/* A block's control paragraph comes just before it. */
#define ENVIRONMENT_SEGMENT (DOS_PROGRAM_SEGMENT - 1 - ENVIRONMENT_PARAGRAPHS)
#define FIRST_BLOCK_SEGMENT (ENVIRONMENT_SEGMENT - 1)
