#include "system/pci.h"

#include "frame/service.h"
#include "report/report.h"
#include "system/pci_calls.h"

void pci_service(struct regs *regs)
{
    if (!pci_serve(regs, handoff.hardware.last_pci_bus))
        name_unsupported(regs, TIME_VECTOR);
}
