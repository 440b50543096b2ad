/*
 * The loader puts the DOS image at DOS_SEGMENT:0 and starts it there in real mode. The program is
 * at DOS_PROGRAM_SEGMENT:100h, and its command tail (length, text, CR) at offset 80h.
 */
#pragma once

#define DOS_SEGMENT         0x0070
#define DOS_PROGRAM_SEGMENT 0x0400
#define DOS_TAIL_OFFSET     0x80
#define DOS_TAIL_MAX        126
#define COM_ORIGIN          0x100
/* A segment, less the PSP and a little stack. */
#define COM_MAX_SIZE 0xfe00

/* The exit code after Ctrl-C, as a shell would see a program that SIGINT ended. */
#define EXIT_CONTROL_C 130
