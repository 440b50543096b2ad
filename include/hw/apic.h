/* The local APIC. Registers are offsets in xAPIC mode; x2APIC mode maps them to MSRs. */
#pragma once

#define APIC_BASE_BOOT_CPU 0x100 /* BSP */
#define APIC_BASE_X2APIC   0x400 /* EXTD */
#define APIC_BASE_ENABLED  0x800 /* EN */
#define APIC_BASE_ADDRESS  0xfffff000

#define APIC_ID                 0x020
#define APIC_VERSION            0x030
#define APIC_TASK_PRIORITY      0x080 /* TPR */
#define APIC_PROCESSOR_PRIORITY 0x0a0 /* PPR */
#define APIC_EOI                0x0b0
#define APIC_SPURIOUS           0x0f0 /* SVR */
#define APIC_IN_SERVICE         0x100 /* ISR */
#define APIC_TRIGGER_MODE       0x180 /* TMR */
#define APIC_REQUESTED          0x200 /* IRR */
#define APIC_COMMAND            0x300 /* ICR */
#define APIC_COMMAND_HIGH       0x310
#define APIC_LVT_TIMER          0x320
#define APIC_LVT_THERMAL        0x330
#define APIC_LVT_PERFORMANCE    0x340
#define APIC_LVT_LINT0          0x350
#define APIC_LVT_LINT1          0x360
#define APIC_LVT_ERROR          0x370
#define APIC_TIMER_INITIAL      0x380
#define APIC_TIMER_CURRENT      0x390
#define APIC_TIMER_DIVIDE       0x3e0 /* DCR */

/* The in-service, trigger mode and request bitmaps are eight registers each. */
#define APIC_REGISTER_STRIDE      0x10
#define APIC_BITMAP_REGISTERS     8
#define APIC_VECTORS_PER_REGISTER 32

#define X2APIC_MSR(offset) (0x800 + (offset) / APIC_REGISTER_STRIDE)

#define APIC_SOFTWARE_ENABLE 0x00100
#define APIC_VECTOR_MASK     0x000ff
#define APIC_PRIORITY_CLASS  0x000f0
#define APIC_DELIVERY_MASK   0x00700
#define APIC_DELIVER_FIXED   0x00000
#define APIC_DELIVER_NMI     0x00400
#define APIC_DELIVER_INIT    0x00500
#define APIC_DELIVER_STARTUP 0x00600
#define APIC_DELIVER_EXTINT  0x00700
#define APIC_LOGICAL         0x00800
#define APIC_SEND_PENDING    0x01000
#define APIC_LEVEL_ASSERT    0x04000
#define APIC_SHORTHAND       0xc0000 /* for the ICR's destination */
#define APIC_TO_SELF         0x40000
#define APIC_TO_ALL          0x80000
#define APIC_EVERY_ID        0xff
#define APIC_LVT_MASKED      0x10000
#define APIC_TIMER_PERIODIC  0x20000
#define APIC_TIMER_DEADLINE  0x40000
#define APIC_LVT_BITS        0x1a7ff /* that software can write, the timer's mode apart */
#define APIC_COMMAND_BITS    0xccfff
#define APIC_ID_SHIFT        24 /* in xAPIC mode */
#define APIC_DIVIDE_BY_1     0xb
