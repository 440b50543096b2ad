/* Decides whether a call is worth a report. The words are in an overlay. */
#include "report/report.h"

#include "frame/service.h"

void name_unsupported(const struct regs *regs, uint8_t vector)
{
    if (handoff.verbose)
        report_unsupported(regs, vector);
}

void unsupported(struct regs *regs, uint8_t vector, uint8_t status)
{
    name_unsupported(regs, vector);
    set_status(regs, status);
}
