/*
 * The firmware's own timer stays silent, whichever chip it is, so the payload finds the same
 * machine as after an exit. Its handler is called instead: once for each period that has passed,
 * and during the call from the local APIC's timer. The IDT stays ours, so that a fault in the
 * firmware gets a report, and our GDT has a copy of the firmware's in it.
 */
#include "resident/firmware.h"

#include <hw/pic.h>
#include <x86/cpu.h>

#include "resident/apic.h"
#include "resident/resident.h"
#include "resident/usb_owner.h"

/* Reserved among the exceptions, so nothing but our INT instruction comes through it. */
#define FIRMWARE_TIMER_VECTOR 0x1f
#define BORROWED_TIMER_VECTOR 0xfe
/* Holds back every vector that the payload is likely to have given the local APIC. */
#define ONLY_THE_BORROWED_TIMER 0xef
/* After a long absence, a few ticks do as much good as all of them. */
#define MOST_LATE_TICKS 8

static struct kept_firmware *firmware;
static volatile uint64_t last_tick;
static void (*timer_comes_back)(void);
/* Its timer events poll the USB controllers, and none can be stopped by itself. */
static volatile bool may_tick;

static struct {
    uint16_t irq_masks;
    bool has_apic, timer_is_free;
    uint32_t task_priority, timer_entry, timer_divide;
} payload;

static void run_timer_handler(void)
{
    if (may_tick)
        __asm__ volatile("int %0" : : "i"(FIRMWARE_TIMER_VECTOR) : "memory");
}

static __attribute__((interrupt)) void on_borrowed_timer(__attribute__((unused)) void *frame)
{
    apic_write(APIC_EOI, 0);
    last_tick = read_tsc();
    run_timer_handler();
}

void firmware_connect(struct kept_firmware *kept, const struct native_gate *timer_gate)
{
    firmware = kept;
    firmware->has_timer = timer_gate;
    if (timer_gate)
        resident_set_gate(FIRMWARE_TIMER_VECTOR, *timer_gate);
    resident_set_gate(BORROWED_TIMER_VECTOR, interrupt_gate(on_borrowed_timer));
    last_tick = read_tsc();
}

void firmware_lend_timer(void (*on_return)(void))
{
    timer_comes_back = on_return;
}

bool firmware_is_kept(void)
{
    return firmware;
}

static void fpu_load(const uint8_t (*state)[FPU_STATE_SIZE])
{
    __asm__ volatile("fxrstor %0" : : "m"(*state));
}

static void swap_shared_memory(void)
{
    for (unsigned i = 0; i < firmware->shared_count; i++) {
        const struct shared_range *range = &firmware->shared[i];

        for (uint32_t word = 0; word < range->size / sizeof(uintptr_t); word++) {
            uintptr_t held = range->memory[word];
            range->memory[word] = range->other[word];
            range->other[word] = held;
        }
    }
}

static void borrow_apic(void)
{
    payload.has_apic = apic_is_enabled();
    payload.timer_is_free = false;
    if (!payload.has_apic)
        return;

    payload.task_priority = apic_read(APIC_TASK_PRIORITY);
    apic_write(APIC_TASK_PRIORITY, ONLY_THE_BORROWED_TIMER);

    payload.timer_entry = apic_read(APIC_LVT_TIMER);
    payload.timer_is_free =
        firmware->has_timer && (timer_comes_back || (payload.timer_entry & APIC_LVT_MASKED &&
                                                     !apic_read(APIC_TIMER_INITIAL)));
    if (payload.timer_is_free) {
        payload.timer_divide = apic_read(APIC_TIMER_DIVIDE);
        apic_write(APIC_TIMER_DIVIDE, APIC_DIVIDE_BY_1);
        apic_write(APIC_LVT_TIMER, APIC_TIMER_PERIODIC | BORROWED_TIMER_VECTOR);
        apic_write(APIC_TIMER_INITIAL, firmware->tick_apic_counts);
    }
}

static void give_back_apic(void)
{
    if (payload.timer_is_free) {
        apic_write(APIC_LVT_TIMER, payload.timer_entry);
        apic_write(APIC_TIMER_INITIAL, 0);
        apic_write(APIC_TIMER_DIVIDE, payload.timer_divide);
        if (apic_has_vector(APIC_REQUESTED, BORROWED_TIMER_VECTOR)) {
            enable_interrupts();
            io_delay();
            disable_interrupts();
        }
        if (timer_comes_back)
            timer_comes_back();
    }
    if (payload.has_apic)
        apic_write(APIC_TASK_PRIORITY, payload.task_priority);
}

static void run_late_ticks(void)
{
    uint64_t now = read_tsc(), longest = MOST_LATE_TICKS * firmware->tick_cycles;

    if (now - last_tick > longest)
        last_tick = now - longest;
    /* Signed, because a borrowed tick may move last_tick past `now`. */
    while (firmware->has_timer && (int64_t)(now - last_tick) >= (int64_t)firmware->tick_cycles) {
        last_tick += firmware->tick_cycles;
        run_timer_handler();
    }
}

void firmware_enter(void)
{
    /* The payload's CR0 may have TS or EM set. The trampoline restores it. */
    write_cr0(resident.cpu.cr0);
    fpu_save(&firmware->payload_fpu);
    fpu_load(&firmware->fpu);

    /* The 8259s hold the payload's requests until they are unmasked. */
    payload.irq_masks = pic_masks();
    pic_set_masks(PIC_MASK_ALL);
    swap_shared_memory();
    borrow_apic();
    cpu_state_load(&firmware->cpu);
    may_tick = false;
    may_tick = usb_owner_check() == USB_FIRMWARE;
    run_late_ticks();
    enable_interrupts();
}

void firmware_leave(void)
{
    disable_interrupts();
    give_back_apic();
    cpu_state_load(&resident.cpu);
    swap_shared_memory();
    pic_set_masks(payload.irq_masks);
    fpu_load(&firmware->payload_fpu);
}
