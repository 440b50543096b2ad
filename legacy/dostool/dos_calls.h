/* The calls of a real DOS that these programs make, by their number in AH. */
#pragma once

#define DOS 0x21

#define DOS_PRINT       0x09
#define DOS_FLUSH_DISKS 0x0d
#define DOS_SET_VECTOR  0x25
#define DOS_PARSE_FCB   0x29
#define DOS_STAY        0x31
#define DOS_GET_VECTOR  0x35
#define DOS_OPEN        0x3d
#define DOS_CLOSE       0x3e
#define DOS_READ        0x3f
#define DOS_FREE        0x49
#define DOS_RESIZE      0x4a
#define DOS_EXECUTE     0x4b
#define DOS_EXIT        0x4c
#define DOS_CHILD_CODE  0x4d
#define DOS_FULL_NAME   0x60

#define PSP_QUESTION    0x12 /* the parent's int 24h */
#define PSP_ENVIRONMENT 0x2c
#define PSP_FIRST_FCB   0x5c
#define PSP_SECOND_FCB  0x6c
