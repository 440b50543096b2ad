/* Bits of the flags, control and model-specific registers. Assembler may include this. */
#pragma once

#define FLAG_CF         0x00000001
#define FLAG_ALWAYS_SET 0x00000002
#define FLAG_PF         0x00000004
#define FLAG_AF         0x00000010
#define FLAG_ZF         0x00000040
#define FLAG_SF         0x00000080
#define FLAG_TF         0x00000100
#define FLAG_IF         0x00000200
#define FLAG_DF         0x00000400
#define FLAG_OF         0x00000800
#define FLAG_IOPL       0x00003000
#define FLAG_IOPL_SHIFT 12
#define FLAG_NT         0x00004000
#define FLAG_RF         0x00010000
#define FLAG_VM         0x00020000
#define FLAG_AC         0x00040000
#define FLAG_ID         0x00200000

#define CR0_PE 0x00000001
#define CR0_MP 0x00000002
#define CR0_EM 0x00000004
#define CR0_TS 0x00000008
#define CR0_ET 0x00000010
#define CR0_NE 0x00000020
#define CR0_WP 0x00010000
#define CR0_AM 0x00040000
#define CR0_NW 0x20000000
#define CR0_CD 0x40000000
#define CR0_PG 0x80000000

#define CR4_VME        0x00000001
#define CR4_DE         0x00000008
#define CR4_PSE        0x00000010
#define CR4_PAE        0x00000020
#define CR4_MCE        0x00000040
#define CR4_PGE        0x00000080
#define CR4_OSFXSR     0x00000200
#define CR4_OSXMMEXCPT 0x00000400
#define CR4_LA57       0x00001000
#define CR4_VMXE       0x00002000
#define CR4_PCIDE      0x00020000
#define CR4_OSXSAVE    0x00040000
#define CR4_SMAP       0x00200000
#define CR4_CET        0x00800000

#define MSR_APIC_BASE 0x1b
#define MSR_PAT       0x277
#define MSR_EFER      0xc0000080

#define EFER_LME  0x100
#define EFER_LMA  0x400
#define EFER_NXE  0x800
#define EFER_SVME 0x1000

#define PAT_AFTER_RESET 0x0007040600070406

#define PAGE_SIZE          0x1000
#define PAGE_PRESENT       0x001
#define PAGE_WRITABLE      0x002
#define PAGE_USER          0x004
#define PAGE_WRITE_THROUGH 0x008
#define PAGE_UNCACHED      0x010
#define PAGE_ACCESSED      0x020
#define PAGE_DIRTY         0x040
#define PAGE_LARGE         0x080
