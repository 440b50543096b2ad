/* None of this is in an overlay, as it also reports that overlays are out of reach. */
#include "report/finish.h"

#include <downshift/extension.h>
#include <hw/system_control.h>
#include <hw/uart.h>

#include "frame/clock.h"
#include "frame/memory.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "frame/upcall.h"
#include "keyboard/keyboard.h"
#include "report/print.h"
#include "video/refresh.h"

#define CHIPSET_MICROSECONDS 2000000

static void show_everything(void)
{
    refresh_now();
    if (handoff.hardware.serial_port)
        uart_wait(handoff.hardware.serial_port, UART_EVERYTHING_OUT);
}

static void wait_for_the_chipset(void)
{
    for (uint32_t start = clock_microseconds();
         clock_microseconds() - start < CHIPSET_MICROSECONDS;)
        spin_hint();
}

/* The firmware knows best. The ports are for when it fails, or is out of reach. */
void power_off(void)
{
    show_everything();
    upcall(UPCALL_POWEROFF, 0);
    if (handoff.hardware.sleep_port) {
        outw(handoff.hardware.sleep_port, handoff.hardware.sleep_value);
        wait_for_the_chipset();
    }
}

void reboot(void)
{
    show_everything();
    upcall(UPCALL_REBOOT, 0);
    outb(RESET_CONTROL, RESET_SYSTEM);
    outb(RESET_CONTROL, RESET_SYSTEM | RESET_NOW);
    wait_for_the_chipset();
}

void finish(uint8_t code)
{
    print_message("exit ");
    print_decimal(code);
    print("\n");

    if (handoff.on_exit == EXIT_WAIT) {
        refresh_now();
        bda.key_head = bda.key_tail;
        notify(KEYBOARD_VECTOR, READ_ANY_KEY << 8);
    }
    if (handoff.on_exit == EXIT_POWEROFF)
        power_off();
    else
        reboot();

    print_message("halted\n");
    refresh_now();
    for (;;)
        halt();
}

void overlay_is_out_of_reach(void)
{
    print_message("error: the V86 monitor refuses int 15h AH=87h\n");
    finish(DOWNSHIFT_EXIT_ERROR);
}
