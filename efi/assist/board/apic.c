/* Priorities and the timer are the model's. Addresses and messages go to the real APIC. */
#include "assist/board/apic.h"

#include <x86/registers.h>

#include "assist/board/alarms.h"
#include "assist/board/interrupts.h"
#include "assist/board/irqs.h"
#include "assist/board/memory.h"
#include "assist/devices/local_apic.h"
#include "assist/vendor.h"
#include "resident/chips/apic.h"
#include "text/bytes.h"

#define APIC_BASE_RESERVED 0x6ff /* with the bit for x2APIC mode, which CPUID denies */

static struct local_apic apic;
static bool is_enabled, is_alone;
static uint64_t hz;
static uint32_t command, command_high;

static uint64_t counts_now(void)
{
    uint64_t now = board_time();

    return now / NANOSECONDS_PER_SECOND * hz +
           now % NANOSECONDS_PER_SECOND * hz / NANOSECONDS_PER_SECOND;
}

static void run_timer(void)
{
    static struct alarm alarm = {.ring = run_timer};
    uint64_t due = local_apic_advance(&apic, counts_now());

    if (due == APIC_NEVER)
        alarm_cancel(&alarm);
    else
        alarm_set(&alarm,
                  due / hz * NANOSECONDS_PER_SECOND + due % hz * NANOSECONDS_PER_SECOND / hz + 1);
}

/*
 * The real EOI lets a level-triggered source ask again, so it waits for the guest's. It can only
 * end the highest vector in service, and so may have to wait for another one's too.
 */
static void end_real_interrupts(void)
{
    for (;;) {
        struct vector_set serving;

        for (unsigned i = 0; i < APIC_BITMAP_REGISTERS; i++)
            serving.words[i] = apic_read(APIC_IN_SERVICE + i * APIC_REGISTER_STRIDE);

        uint8_t vector = highest_vector(&serving);
        if (!vector || has_vector(&apic.irr, vector) || has_vector(&apic.isr, vector))
            return;
        apic_write(APIC_EOI, 0);
    }
}

void guest_apic_take_real(uint8_t vector)
{
    bool is_level_triggered = apic_has_vector(APIC_TRIGGER_MODE, vector);

    local_apic_request(&apic, vector, is_level_triggered);
    if (!is_level_triggered)
        apic_write(APIC_EOI, 0);
}

/* In x2APIC mode, which the firmware may have locked, the others would fault. */
static bool real_has(unsigned offset, bool is_write)
{
    if (!(apic_base() & APIC_BASE_X2APIC))
        return true;
    return offset == APIC_LVT_LINT1 || offset == APIC_LVT_PERFORMANCE ||
           offset == APIC_LVT_THERMAL || (offset == APIC_VERSION && !is_write);
}

static uint32_t read_register(unsigned offset)
{
    uint32_t value;

    if (local_apic_read(&apic, offset, &value, counts_now()))
        return value;
    if (offset == APIC_ID)
        return apic_id() << APIC_ID_SHIFT;
    if (offset == APIC_COMMAND || offset == APIC_COMMAND_HIGH)
        return offset == APIC_COMMAND ? command : command_high;
    return real_has(offset, false) ? apic_read(offset) : 0;
}

/* Hidden processors have no logical ID, so the real APIC can be left to match one. */
static void send(uint8_t id, uint32_t message)
{
    uint32_t shorthand = message & APIC_SHORTHAND, delivery = message & APIC_DELIVERY_MASK;
    bool is_to_all = shorthand ? shorthand == APIC_TO_ALL : id == APIC_EVERY_ID;
    bool is_logical = !shorthand && !is_to_all && message & APIC_LOGICAL;
    bool is_to_self = shorthand ? shorthand == APIC_TO_SELF : !is_logical && id == apic_id();

    if (is_to_self || (is_to_all && is_alone)) {
        if (delivery == APIC_DELIVER_FIXED)
            guest_apic_request(message);
        else if (delivery == APIC_DELIVER_NMI)
            guest_has_nmi = true;
        else if (is_to_self)
            apic_send(apic_id(), message & ~(APIC_SHORTHAND | APIC_LOGICAL));
    } else if (is_logical || !is_alone) {
        apic_send(id, message);
    }
}

static void write_register(unsigned offset, uint32_t value)
{
    uint8_t serving = highest_vector(&apic.isr);

    if (local_apic_write(&apic, offset, value, counts_now())) {
        run_timer();
    } else if (offset == APIC_COMMAND_HIGH) {
        command_high = value;
    } else if (offset == APIC_COMMAND) {
        send(command_high >> APIC_ID_SHIFT, command = value & APIC_COMMAND_BITS);
    } else if (real_has(offset, true)) {
        apic_write(offset, value & (offset >= APIC_LVT_TIMER ? APIC_LVT_BITS : UINT32_MAX));
    }
    if (offset == APIC_EOI && has_vector(&apic.tmr, serving))
        end_real_interrupts();
    if (offset == APIC_EOI)
        irqs_note_apic_eoi(serving);
}

static void read_page(uint64_t address, void *to, size_t size)
{
    unsigned offset = address % PAGE_SIZE, within = offset % APIC_REGISTER_STRIDE;
    uint32_t value = is_enabled ? read_register(offset - within) : UINT32_MAX;

    memset(to, is_enabled ? 0 : UINT8_MAX, size);
    if (within < sizeof(value))
        memcpy(to, (uint8_t *)&value + within, lesser(size, sizeof(value) - within));
}

/* The manual allows only aligned doublewords. */
static void write_page(uint64_t address, const void *from, size_t size)
{
    uint32_t value;

    if (!is_enabled || address % APIC_REGISTER_STRIDE || size < sizeof(value))
        return;
    memcpy(&value, from, sizeof(value));
    write_register(address % PAGE_SIZE, value);
}

void guest_apic_request(uint8_t vector)
{
    local_apic_request(&apic, vector, false);
}

bool guest_apic_has_request(uint8_t vector)
{
    return has_vector(&apic.irr, vector);
}

bool guest_apic_interrupts(void)
{
    return local_apic_interrupts(&apic);
}

uint8_t guest_apic_acknowledge(void)
{
    return local_apic_acknowledge(&apic);
}

bool guest_apic_passes_8259s(void)
{
    return !is_enabled || local_apic_passes_extint(&apic);
}

uint8_t guest_apic_cr8(void)
{
    return apic.tpr >> CR8_SHIFT;
}

void guest_apic_set_cr8(uint8_t cr8)
{
    apic.tpr = cr8 << CR8_SHIFT;
}

uint64_t guest_apic_base(void)
{
    return GUEST_APIC_ADDRESS | APIC_BASE_BOOT_CPU | (is_enabled ? APIC_BASE_ENABLED : 0);
}

static void reset(void)
{
    local_apic_reset(&apic);
    run_timer();
    end_real_interrupts();
}

/* The registers cannot be moved. */
bool guest_apic_set_base(uint64_t value)
{
    if (value & APIC_BASE_RESERVED)
        return false;
    if (!(is_enabled = value & APIC_BASE_ENABLED))
        reset();
    return true;
}

void guest_apic_start(uint64_t timer_hz, bool hides_other_cpus)
{
    static const struct memory_device page = {GUEST_APIC_ADDRESS, GUEST_APIC_ADDRESS + PAGE_SIZE,
                                              read_page, write_page};

    hz = timer_hz;
    is_alone = hides_other_cpus;
    is_enabled = true;
    reset();
    write_register(APIC_SPURIOUS, apic_read(APIC_SPURIOUS));
    write_register(APIC_LVT_LINT0, APIC_DELIVER_EXTINT);
    memory_claim(&page);
}
