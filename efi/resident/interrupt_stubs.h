/* One stub for each vector, which pushes its number and goes to resident_interrupt. */
#pragma once

#define INTERRUPT_STUB_SIZE 8

#ifndef __ASSEMBLER__
extern const char interrupt_stubs[];
#endif
