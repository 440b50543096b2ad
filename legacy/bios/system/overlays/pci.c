#include "system/pci.h"

#include "frame/service.h"
#include "report/report.h"
#include "system/pci_calls.h"

void pci_service(struct regs *regs)
{
    if (regs->al == GET_ROUTES || regs->al == SET_ROUTE) {
        regs->ah = regs->al == GET_ROUTES ? pci_get_routes(regs) : pci_set_route(regs);
        set_carry(regs, regs->ah);
    } else if (!pci_serve(regs, handoff.hardware.last_pci_bus)) {
        name_unsupported(regs, TIME_VECTOR);
    }
}
