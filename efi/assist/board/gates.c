/* The real A20 gate would wrap the host's addresses too, so the nested tables do its work. */
#include "assist/board/gates.h"

#include <hw/pic.h>
#include <hw/ps2.h>
#include <hw/system_control.h>

#include "assist/board/irqs.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "text/bytes.h"

#define COPROC_ERR_PORT 0xf0

static uint8_t command_8042; /* whose data byte comes next */
static bool has_fpu_error, ignores_fpu_error;

static uint8_t read_system_control(__attribute__((unused)) uint16_t port)
{
    return a20_is_open() ? SYSTEM_CONTROL_A20 : 0;
}

static void write_system_control(__attribute__((unused)) uint16_t port, uint8_t value)
{
    if (value & SYSTEM_CONTROL_RESET)
        board_reset();
    a20_set_open(value & SYSTEM_CONTROL_A20);
}

static uint8_t read_8042(uint16_t port)
{
    uint8_t status = inb(PS2_STATUS);

    if (port == PS2_STATUS)
        return status;
    /* The host's interrupts are off, so the next byte's request cannot be here yet. */
    if (status & PS2_OUTPUT_FULL)
        irq_withdraw(status & PS2_FROM_MOUSE ? IRQ_MOUSE : IRQ_KEYBOARD);

    uint8_t value = inb(port);
    if (command_8042 == PS2_READ_OUTPUT_PORT) {
        value = (value & ~PS2_OUTPUT_A20) | (a20_is_open() ? PS2_OUTPUT_A20 : 0);
        command_8042 = 0;
    }
    return value;
}

static void write_8042(uint16_t port, uint8_t value)
{
    bool is_output = port == PS2_DATA && command_8042 == PS2_WRITE_OUTPUT_PORT;
    bool is_pulse = port == PS2_COMMAND && value >= PS2_FIRST_PULSE;

    command_8042 = port == PS2_COMMAND ? value : 0;
    if ((is_output || is_pulse) && !(value & PS2_OUTPUT_RUNS))
        board_reset();
    /* Some controllers take the two usual values as commands of their own. */
    if (port == PS2_COMMAND && (value == PS2_CLOSE_A20 || value == PS2_OPEN_A20)) {
        a20_set_open(value == PS2_OPEN_A20);
        return;
    }
    if (is_output)
        a20_set_open(value & PS2_OUTPUT_A20);
    outb(port, value | (is_output || is_pulse ? PS2_OUTPUT_A20 : 0));
}

/* The handler's write lowers IRQ13, and raises IGNNE# for as long as the error lasts. */
static void write_coproc_err(uint16_t port, uint8_t value)
{
    outb(port, value);
    ignores_fpu_error = has_fpu_error;
    has_fpu_error = false;
    irq_set(IRQ_FPU, false);
}

bool gates_report_fpu_error(void)
{
    /* No instruction can be let past the error but by clearing it. */
    if (ignores_fpu_error) {
        __asm__ volatile("fnclex");
        return ignores_fpu_error = false;
    }
    irq_set(IRQ_FPU, true);
    return has_fpu_error = true;
}

void gates_start(bool has_real_8042)
{
    static const struct port_device ports[] = {
        {SYSTEM_CONTROL_PORT, SYSTEM_CONTROL_PORT, .read = read_system_control,
         write_system_control},
        {COPROC_ERR_PORT, COPROC_ERR_PORT, .read = inb, write_coproc_err},
    };
    static const struct port_device ports_8042[] = {
        {PS2_DATA, PS2_DATA, .read = read_8042, write_8042},
        {PS2_COMMAND, PS2_COMMAND, .read = read_8042, write_8042},
    };

    a20_set_open(true);
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        ports_claim(&ports[i]);
    for (size_t i = 0; has_real_8042 && i < COUNT_OF(ports_8042); i++)
        ports_claim(&ports_8042[i]);
}
