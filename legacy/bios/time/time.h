/* The tick count, the RTC, and the waits that they drive. */
#pragma once

#include "frame/regs.h"

/* Sets the tick count to the time of day. */
void time_init(void);

/* int 1Ah AH=02h to 07h. Returns false for any other function. */
bool rtc_service(struct regs *regs);

/* int 15h AH=83h and AH=86h */
void event_wait_service(struct regs *regs);
void wait_service(struct regs *regs);

/* While AH=83h is waiting: sets its flag if the time has come. */
void event_wait_check(void);

/* Switches one of the RTC's interrupts. */
void rtc_enable(uint8_t cause, bool on);
