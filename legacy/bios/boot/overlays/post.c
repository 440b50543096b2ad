#include "boot/post.h"

#include <hw/uart.h>
#include <x86/cpu.h>

#include "disk/int13.h"
#include "frame/far.h"
#include "frame/service.h"
#include "keyboard/keyboard.h"
#include "rom/rom.h"
#include "time/time.h"
#include "vectors.h"

/* Programs look for a free one among these by its zero. */
#define FIRST_USER_VECTOR 0x60
#define LAST_USER_VECTOR  0x66

#define CPUID_EDX_FPU    0x01
#define LPT1             0x378
#define LPT2             0x278
#define PROBE_PATTERN    0x5a
#define SERIAL_SECONDS   10
#define PARALLEL_SECONDS 20

static void fill_vectors(void)
{
    for (unsigned number = 0; number < IVT_VECTORS; number++) {
        bool is_free = number >= FIRST_USER_VECTOR && number <= LAST_USER_VECTOR;

        set_vector(number, is_free ? (struct far_pointer){0} : far_pointer_to(return_to_caller));
    }
    for (const struct vector *vector = bios_vectors; vector->entry; vector++)
        set_vector(vector->number, (struct far_pointer){vector->entry, own_segment()});
}

static bool holds_a_byte(uint16_t port)
{
    outb(port, PROBE_PATTERN);
    return inb(port) == PROBE_PATTERN;
}

static void find_ports(void)
{
    static const uint16_t serial[] = {UART_COM1, UART_COM2, UART_COM3, UART_COM4};
    static const uint16_t parallel[] = {LPT1, LPT2};
    unsigned count = 0;

    for (unsigned i = 0; i < sizeof(serial) / sizeof(*serial); i++) {
        if (holds_a_byte(serial[i] + UART_SCRATCH)) {
            bda.serial_timeouts[count] = SERIAL_SECONDS;
            bda.serial_ports[count++] = serial[i];
        }
    }
    bda.equipment |= count << EQUIPMENT_SERIAL_SHIFT;

    count = 0;
    for (unsigned i = 0; i < sizeof(parallel) / sizeof(*parallel); i++) {
        if (holds_a_byte(parallel[i])) {
            bda.parallel_timeouts[count] = PARALLEL_SECONDS;
            bda.parallel_ports[count++] = parallel[i];
        }
    }
    bda.equipment |= count << EQUIPMENT_PARALLEL_SHIFT;
}

void post(void)
{
    fill_vectors();
    far_fill(far_pointer_at(BDA_ADDRESS), 0, sizeof(bda) / sizeof(uint16_t));
    bda.memory_kib = handoff.memory.conventional_kib;
    bda.ebda_segment = handoff.memory.conventional_kib * KIB >> PARAGRAPH_SHIFT;

    if (cpuid(CPUID_FEATURES).edx & CPUID_EDX_FPU) {
        bda.equipment |= EQUIPMENT_FPU;
        __asm__ volatile("fninit");
    }
    find_ports();
    disk_init();
    time_init();
    keyboard_init();
    if (is_in_rom())
        rom_init();
}
