/* The exceptions of the x87 and SSE units: #NM, #MF and #XF. */
#include <pmode/check.h>

/* The control words after a reset, with division by zero no longer masked. */
static const uint16_t x87_control = 0x037f & ~0x0004;
static const uint32_t sse_control = 0x1f80 & ~0x0200;
static const uint32_t sse_default = 0x1f80;

static void unavailable(void)
{
    uint32_t cr0 = read_cr0();

    check_heading("#NM lets a kernel emulate the FPU, or switch its state only when needed");
    write_cr0(cr0 | CR0_EM);
    check_fault("with CR0.EM", TRY("fnop"), EXC_NM, 0);
    write_cr0(cr0 | CR0_TS);
    check_fault("with CR0.TS", TRY("fnop"), EXC_NM, 0);
    check_allowed("after CLTS", TRY_AFTER("clts", "fnop"));
}

static void x87_error(void)
{
    check_heading("#MF comes late, at the next instruction that waits for the FPU");
    /* Without NE the error would go round by IRQ13, as on the PC/AT. */
    write_cr0(read_cr0() | CR0_NE);
    check_allowed("1 / 0", TRY_AFTER("fninit; fldcw (%%edx); fldz; fld1", "fdiv %%st(1), %%st",
                                     .edx = (uintptr_t)&x87_control));
    const struct attempt *wait = TRY("fwait");
    __asm__ volatile("fninit");
    check_fault("FWAIT", wait, EXC_MF, 0);
}

static void sse_error(void)
{
    check_heading("#XF comes at once");
    if (!(cpuid(CPUID_FEATURES).edx & CPUID_EDX_SSE)) {
        check_skip("this CPU has no SSE");
        return;
    }
    write_cr4(read_cr4() & ~CR4_OSFXSR);
    check_fault("SSE without CR4.OSFXSR", TRY("xorps %%xmm1, %%xmm1"), EXC_UD, 0);

    write_cr4(read_cr4() | CR4_OSFXSR | CR4_OSXMMEXCPT);
    check_fault_if_enforced(
        "1 / 0",
        TRY_AFTER("ldmxcsr (%%edx); cvtsi2ss %%eax, %%xmm0; xorps %%xmm1, %%xmm1",
                  "divss %%xmm1, %%xmm0", .eax = 1, .edx = (uintptr_t)&sse_control),
        EXC_XF, 0);
    __asm__ volatile("ldmxcsr %0" : : "m"(sse_default));
}

static int lesson(void)
{
    write_cr0(read_cr0() & ~(CR0_EM | CR0_TS));
    unavailable();
    x87_error();
    sse_error();
    return check_summary();
}

int main(void)
{
    return pmode_run(lesson);
}
