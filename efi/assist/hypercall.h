#pragma once

/* Serves an upcall of the BIOS, which under the assist is a CPUID (contract/upcall.h). */
void hypercall(void);
