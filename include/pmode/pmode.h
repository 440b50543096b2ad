/* The whole library, less the lessons' self-checks (pmode/check.h). */
#pragma once

#include <pmode/console.h>
#include <pmode/interrupts.h>
#include <pmode/irq.h>
#include <pmode/machine.h>
#include <pmode/memory.h>
#include <pmode/modes.h>
#include <pmode/paging.h>
#include <pmode/real.h>
#include <pmode/segments.h>
#include <pmode/tasks.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <x86/cpu.h>
#include <x86/io.h>
