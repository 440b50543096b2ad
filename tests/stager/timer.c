/* Stages about the firmware's timer, and what its drivers do by it. */
#include <hw/pic.h>
#include <hw/pit.h>
#include <x86/cpu.h>

#include "loader/firmware/allocate.h"
#include "loader/machine/calibration.h"
#include "resident/chips/apic.h"
#include "resident/chips/mmio.h"
#include "resident/chips/stopwatch.h"
#include "resident/cpu.h"
#include "resident/notices.h"
#include "stages.h"
#include "uefi/protocols/timer.h"

#define FIRMWARE_HZ 100
#define IRQ0_VECTOR 0x68 /* as in EDK II */
#define WANTS_STALL 0x57
#define TIMEOUT     500000 /* 50 ms */
#define POLL        1000   /* microseconds */
#define MOST_POLLS  5000

#define QUICK_HZ        1000
#define WANTS_TIMING    0x54
#define WATCHED_SECONDS 2
#define HASTE           10

#define HPET_CONFIGURATION 0xfed00010
#define HPET_COUNTER       0xfed000f0
#define HPET_COMPARATOR    0xfed00108
#define HPET_RUNS          1
#define HPET_HZ            100000000

static struct table_register current_idt(void)
{
    struct table_register idtr;

    __asm__ volatile("sidt %0" : "=m"(idtr));
    return idtr;
}

static uintptr_t ovmf_handler;

/* OVMF's handler gets an interrupt's frame. */
static inline __attribute__((always_inline)) void call_ovmf_handler(void)
{
    __asm__ volatile("mov %%rsp, %%rax; and $-16, %%rsp\n"
                     "mov %%ss, %%ecx; push %%rcx; push %%rax; pushfq\n"
                     "mov %%cs, %%ecx; push %%rcx; call *%0"
                     :
                     : "r"(ovmf_handler)
                     : "rax", "rcx", "memory");
}

static void put_before_ovmf_handler(uint8_t vector, uintptr_t ours)
{
    struct ovmf_gate {
        uint16_t low, selector, type, middle;
        uint64_t high;
    } *idt = (struct ovmf_gate *)current_idt().base;
    struct ovmf_gate gate = idt[apic_read(APIC_LVT_TIMER) & APIC_VECTOR_MASK];

    ovmf_handler = gate.high << 32 | (uint32_t)gate.middle << 16 | gate.low;
    idt[vector] = (struct ovmf_gate){ours, gate.selector, gate.type, ours >> 16, ours >> 32};
}

/* As EDK II's 8254 driver: the EOI, then the tick. */
static __attribute__((interrupt)) void on_irq0(__attribute__((unused)) void *frame)
{
    pic_end_of_interrupt(IRQ_TIMER);
    call_ovmf_handler();
}

void stage_timer_on_pic(void)
{
    disable_interrupts();
    put_before_ovmf_handler(IRQ0_VECTOR, (uintptr_t)on_irq0);
    apic_write(APIC_LVT_TIMER, apic_read(APIC_LVT_TIMER) | APIC_LVT_MASKED);
    pic_program(IRQ0_VECTOR, IRQ0_VECTOR + PIC_LINES, PIC_MASK_ALL & ~(1 << IRQ_TIMER));
    pit_start(PIT_MODE_RATE, PIT_HZ / FIRMWARE_HZ);
    enable_interrupts();
    stager_say("the timer is IRQ0");
}

/* As EDK II's HPET driver, which stops the counter to set the next match. */
static __attribute__((interrupt)) void on_hpet_tick(__attribute__((unused)) void *frame)
{
    mmio_write(HPET_CONFIGURATION, 0);
    mmio_write(HPET_COMPARATOR, mmio_read(HPET_COUNTER) + HPET_HZ / FIRMWARE_HZ);
    mmio_write(HPET_CONFIGURATION, HPET_RUNS);
    call_ovmf_handler();
}

/* The interrupt itself still comes from the APIC's timer. */
void stage_timer_on_hpet(void)
{
    disable_interrupts();
    put_before_ovmf_handler(apic_read(APIC_LVT_TIMER) & APIC_VECTOR_MASK, (uintptr_t)on_hpet_tick);
    enable_interrupts();
}

void stage_quick_timer(void)
{
    struct timer_protocol *timer = protocol_anywhere(TIMER_GUID);

    timer->set_period(timer, TIMER_UNITS_PER_SECOND / QUICK_HZ);
}

static uint32_t watch_started;

static EFIAPI void tell_time_taken(__attribute__((unused)) EFI_EVENT event,
                                   __attribute__((unused)) void *context)
{
    stager_say("its %u ms took %u ms", WATCHED_SECONDS * 1000,
               (microseconds() - watch_started) / 1000);
}

static EFIAPI void start_watch_on_cue(EFI_EVENT event, __attribute__((unused)) void *context)
{
    if (inb(CUE) != WANTS_TIMING)
        return;
    boot_services->SetTimer(event, TimerCancel, 0);
    boot_services->CreateEvent(EVT_TIMER | EVT_NOTIFY_SIGNAL, TPL_CALLBACK, tell_time_taken, NULL,
                               &event);
    boot_services->SetTimer(event, TimerRelative, WATCHED_SECONDS * TIMER_UNITS_PER_SECOND);
    watch_started = microseconds();
}

/* Holds the firmware's time against the time-stamp counter. */
void stage_pace_watch(void)
{
    notices_start(allocate_kept(NOTICES_SIZE));
    stopwatch_calibrate();
    on_every_tick(start_watch_on_cue);
}

static EFI_STALL real_stall;

static EFIAPI EFI_STATUS stall_hastily(UINTN length)
{
    return real_stall(is_in_loader(__builtin_return_address(0)) ? length / HASTE : length);
}

/* The loader measures its clock against Stall, so its patience is soon over. */
void stage_fast_clock(void)
{
    real_stall = boot_services->Stall;
    boot_services->Stall = stall_hastily;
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
