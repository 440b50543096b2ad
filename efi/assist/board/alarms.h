/* The stand-ins' time. The host's timer stops the guest when an alarm is due, whatever it does. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "time_units.h"

struct alarm {
    void (*ring)(void); /* between two of the guest's instructions; it may call the firmware */
    uint64_t due;
    struct alarm *next;
};

/* In nanoseconds. It never wraps or goes back. */
uint64_t board_time(void);

/* It rings once. Setting it again moves it. */
void alarm_set(struct alarm *alarm, uint64_t due);
void alarm_cancel(struct alarm *alarm);

/* For the host's loop: rings those that are due, and makes the timer wait for the next. */
void alarms_ring(void);

/* Makes sure of an exit, if nothing else comes first. */
void alarms_stop_guest_within(uint64_t time);

/* The same, before the guest's next instruction. */
void alarms_stop_guest_at_once(void);

/* While the host is at long work, and rings no alarm. */
void alarms_interrupt_host_in(uint64_t time);

/* Takes the local APIC's timer, which counts that often in a second. Every alarm is forgotten. */
void alarms_start(uint64_t apic_timer_hz);

/* In an interrupt of ALARM_VECTOR. Returns false if it came from one of the guest's sources. */
bool alarms_take_interrupt(void);

/* The guest writes the time-stamp counter, directly or not. Returns false if that faults. */
bool alarms_write_counter(uint32_t msr, uint64_t value);

/* Of the highest priority, and one that systems seldom use. */
#define ALARM_VECTOR 0xf1
