/* Stages about the firmware's timer, and what its drivers do by it. */
#include <hw/pic.h>
#include <hw/pit.h>
#include <hw/uart.h>
#include <x86/cpu.h>

#include "resident/apic.h"
#include "resident/cpu.h"
#include "stages.h"

#define FIRMWARE_HZ 100
#define IRQ0_VECTOR 0x68 /* as in EDK II */
#define CUE         (UART_COM1 + UART_SCRATCH)
#define WANTS_STALL 0x57
#define TIMEOUT     500000 /* 50 ms */
#define POLL        1000   /* microseconds */
#define MOST_POLLS  5000

static struct table_register current_idt(void)
{
    struct table_register idtr;

    __asm__ volatile("sidt %0" : "=m"(idtr));
    return idtr;
}

static EFIAPI EFI_STATUS end_interrupt(__attribute__((unused)) void *self, UINT32 irq)
{
    pic_end_of_interrupt(irq);
    return EFI_SUCCESS;
}

static volatile struct {
    void *others[8];
    EFI_STATUS(EFIAPI *end)(void *self, UINT32 irq);
} legacy_8259 = {.end = end_interrupt};

static uintptr_t ovmf_handler;

/* As EDK II's 8254 driver: the EOI, then the tick. OVMF's handler gets an interrupt's frame. */
static __attribute__((interrupt)) void on_irq0(__attribute__((unused)) void *frame)
{
    legacy_8259.end(NULL, IRQ_TIMER);
    __asm__ volatile("mov %%rsp, %%rax; and $-16, %%rsp\n"
                     "mov %%ss, %%ecx; push %%rcx; push %%rax; pushfq\n"
                     "mov %%cs, %%ecx; push %%rcx; call *%0"
                     :
                     : "r"(ovmf_handler)
                     : "rax", "rcx", "memory");
}

void stage_timer_on_pic(void)
{
    EFI_GUID guid = {0x38321dba, 0x4fe0, 0x4e17, {0x8a, 0xec, 0x41, 0x30, 0x55, 0xea, 0xed, 0xc1}};
    struct ovmf_gate {
        uint16_t low, selector, type, middle;
        uint64_t high;
    } *idt = (struct ovmf_gate *)current_idt().base;
    uint32_t entry = apic_read(APIC_LVT_TIMER);
    struct ovmf_gate gate = idt[entry & APIC_VECTOR_MASK];
    uintptr_t ours = (uintptr_t)on_irq0;
    EFI_HANDLE handle = NULL;

    boot_services->InstallProtocolInterface(&handle, &guid, EFI_NATIVE_INTERFACE,
                                            (void *)&legacy_8259);
    disable_interrupts();
    ovmf_handler = gate.high << 32 | (uint32_t)gate.middle << 16 | gate.low;
    idt[IRQ0_VECTOR] = (struct ovmf_gate){ours, gate.selector, gate.type, ours >> 16, ours >> 32};
    apic_write(APIC_LVT_TIMER, entry | APIC_LVT_MASKED);
    pic_program(IRQ0_VECTOR, IRQ0_VECTOR + PIC_LINES, PIC_MASK_ALL & ~(1 << IRQ_TIMER));
    pit_start(PIT_MODE_RATE, PIT_HZ / FIRMWARE_HZ);
    enable_interrupts();
    stager_say("the timer is IRQ0");
}

static uintptr_t ovmf_idt;

static EFIAPI void raise_spurious_irq(EFI_EVENT event, __attribute__((unused)) void *context)
{
    if (current_idt().base == ovmf_idt)
        return;
    __asm__ volatile("int $0x0f");
    stager_say("a spurious IRQ7 came and went");
    boot_services->SetTimer(event, TimerCancel, 0);
}

/* No emulator has the race, so an INT instruction plays the 8259's part. */
void stage_spurious_irq(void)
{
    ovmf_idt = current_idt().base;
    on_every_tick(raise_spurious_irq);
}

static EFI_BLOCK_WRITE real_write;

/* As a USB or NVMe driver waits for a device that never answers. */
static EFIAPI EFI_STATUS write_or_stall(EFI_BLOCK_IO *disk, UINT32 media, EFI_LBA block, UINTN size,
                                        void *buffer)
{
    EFI_EVENT timeout;
    unsigned polls = 0;

    if (inb(CUE) != WANTS_STALL)
        return real_write(disk, media, block, size, buffer);
    boot_services->CreateEvent(EVT_TIMER, 0, NULL, NULL, &timeout);
    boot_services->SetTimer(timeout, TimerRelative, TIMEOUT);
    while (boot_services->CheckEvent(timeout) == EFI_NOT_READY && ++polls < MOST_POLLS)
        boot_services->Stall(POLL);
    boot_services->CloseEvent(timeout);
    stager_say(polls < MOST_POLLS ? "the write timed out" : "FAIL time stands still");
    return EFI_DEVICE_ERROR;
}

/* While the payload asks for it in COM1's scratch register. */
void stage_stalled_disk(void)
{
    const EFI_GUID guid = EFI_BLOCK_IO_PROTOCOL_GUID;

    FOR_EACH_HANDLE (handle, guid) {
        EFI_BLOCK_IO *disk = protocol_on(handle, guid);

        if (!disk->Media->LogicalPartition && disk->Media->MediaPresent && !real_write) {
            real_write = disk->WriteBlocks;
            disk->WriteBlocks = write_or_stall;
        }
    }
}
