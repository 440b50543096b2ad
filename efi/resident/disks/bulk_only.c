#include "resident/disks/bulk_only.h"

#include "text/bytes.h"

#define CBW_SIGNATURE 0x43425355
#define CSW_SIGNATURE 0x53425355
#define CBW_DATA_IN   0x80
#define TAG           0x74667344 /* the driver's own count up from a small number */

#define TO_CLASS_INTERFACE 0x21
#define MASS_STORAGE_RESET 0xff
#define STEP_MILLISECONDS  3000

#define REQUEST_SENSE      0x03
#define SHORT_COMMAND_SIZE 6
#define SENSE_SIZE         18

enum status {
    COMMAND_PASSED,
    COMMAND_FAILED,
    PHASE_ERROR
};

struct __attribute__((packed)) cbw {
    uint32_t signature, tag, data_size;
    uint8_t flags, lun, command_size, command[16];
};

struct __attribute__((packed)) csw {
    uint32_t signature, tag, residue;
    uint8_t status;
};

static void ask(const struct bulk_only *stick, struct usb_request request)
{
    UINT32 errors;

    stick->io->control_transfer(stick->io, &request, USB_NO_DATA, STEP_MILLISECONDS, NULL, 0,
                                &errors);
}

static bool move(const struct bulk_only *stick, uint8_t endpoint, void *data, UINTN size,
                 unsigned milliseconds, UINT32 *errors)
{
    *errors = 0;
    if (!EFI_ERROR(
            stick->io->bulk_transfer(stick->io, endpoint, data, &size, milliseconds, errors)))
        return true;
    if (*errors & USB_ERROR_STALL)
        ask(stick, USB_CLEAR_HALT(endpoint));
    return false;
}

static enum status exchange(const struct bulk_only *stick, struct cbw *cbw, void *answer,
                            unsigned milliseconds)
{
    struct csw csw = {0};
    UINT32 errors;

    if (!move(stick, stick->out, cbw, sizeof(*cbw), STEP_MILLISECONDS, &errors))
        return PHASE_ERROR;
    if (cbw->data_size)
        move(stick, stick->in, answer, cbw->data_size, milliseconds, &errors);
    /* A device may stall once before it gives its status. */
    if (!move(stick, stick->in, &csw, sizeof(csw), milliseconds, &errors) &&
        !(errors & USB_ERROR_STALL &&
          move(stick, stick->in, &csw, sizeof(csw), milliseconds, &errors)))
        return PHASE_ERROR;
    return csw.signature == CSW_SIGNATURE && csw.tag == TAG && csw.status <= COMMAND_FAILED
               ? csw.status
               : PHASE_ERROR;
}

/* Whatever happens, the stick must be left ready for its driver's next command. */
bool bulk_only_command(const struct bulk_only *stick, const void *command, uint8_t size,
                       unsigned milliseconds)
{
    struct cbw cbw = {CBW_SIGNATURE, TAG, .lun = stick->lun, .command_size = size};
    struct cbw request_sense = {CBW_SIGNATURE,
                                TAG,
                                SENSE_SIZE,
                                CBW_DATA_IN,
                                stick->lun,
                                SHORT_COMMAND_SIZE,
                                {REQUEST_SENSE, [4] = SENSE_SIZE}};
    uint8_t sense[SENSE_SIZE];

    memcpy(cbw.command, command, size);

    enum status status = exchange(stick, &cbw, NULL, milliseconds);
    if (status == PHASE_ERROR ||
        (status == COMMAND_FAILED &&
         exchange(stick, &request_sense, sense, STEP_MILLISECONDS) == PHASE_ERROR)) {
        ask(stick, (struct usb_request){TO_CLASS_INTERFACE, MASS_STORAGE_RESET,
                                        .index = stick->interface});
        ask(stick, USB_CLEAR_HALT(stick->in));
        ask(stick, USB_CLEAR_HALT(stick->out));
    }
    return status == COMMAND_PASSED;
}
