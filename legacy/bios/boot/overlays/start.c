#include "boot/start.h"

#include <contract/dos.h>
#include <downshift/extension.h>

#include "disk/storage.h"
#include "frame/callout.h"
#include "frame/far.h"
#include "frame/memory.h"
#include "frame/overlay.h"
#include "frame/service.h"
#include "report/finish.h"
#include "report/print.h"
#include "trampoline/trampoline.h"
#include "video/refresh.h"
#include "video/vbe.h"
#include "video/video.h"

#define NOTICE_PIECE 64

void print_from_loader(uint32_t address)
{
    char piece[NOTICE_PIECE + 1] = {0};
    uint32_t next = address;

    /* The loader's buffer is zero to its end, so a last byte of 0 means that the text is over. */
    do {
        copy_linear(linear_of(piece), next, NOTICE_PIECE);
        print(piece);
        next += NOTICE_PIECE;
    } while (piece[NOTICE_PIECE - 1]);
    refresh_after_output();
}

void start_real(const struct start *start)
{
    struct regs regs = {0};

    regs.eax = start->eax;
    regs.ebx = start->ebx;
    regs.edx = start->edx;
    regs.ds = regs.es = start->data_segment;
    __asm__ volatile("mov %0, %%fs; mov %0, %%gs" : : "r"(regs.ds));
    regs.caller_ss = start->ss;
    regs.caller_esp = start->sp;
    active_overlay = NULL;
    leave_bios(&regs, (struct far_pointer){start->eip, start->cs}, start->interrupts_on);
}

static _Noreturn void fail_to_boot(const char *message)
{
    print_message(message);
    /* A reboot would only come here again. */
    if (handoff.on_exit == EXIT_REBOOT)
        handoff.on_exit = EXIT_WAIT;
    finish(DOWNSHIFT_EXIT_ERROR);
}

static void describe_video(const struct start *start)
{
    struct regs regs = {0};

    regs.es = start->vbe_records >> PARAGRAPH_SHIFT;
    vbe_describe_adapter(&regs);
    regs.di = START_VBE_MODE_OFFSET;
    regs.cx = start->vbe_mode;
    vbe_describe_mode(&regs);
}

void start_payload(void)
{
    const struct start *start = &handoff.start;

    if (start->vbe_mode && !vbe_set_mode(start->vbe_mode))
        fail_to_boot("error: cannot set the video mode that the kernel asks for\n");
    if (start->vbe_records)
        describe_video(start);
    switch (start->mode) {
    case START_REAL:
        if (start->cs == DOS_SEGMENT && !is_in_rom())
            install_guard(handoff.overlays);
        start_real(start);
    case START_PROTECTED:
        active_overlay = NULL;
        start_protected(start->eax, start->ebx, start->eip);
    case START_LINUX:
        active_overlay = NULL;
        start_linux(start->ebx, start->eip);
    case START_NOTHING:
        finish(start->eax);
    default:
        bootstrap_service();
    }
}

void reset_service(void)
{
    reboot();
    finish(DOWNSHIFT_EXIT_ERROR);
}

void boot_failure_service(void)
{
    fail_to_boot("error: the boot code found nothing to start (int 18h)\n");
}

static void load(uint32_t sector, uint16_t count, uint32_t address)
{
    if (storage_transfer(&(struct transfer){sector, address, count, 0, false}) != DISK_OK)
        fail_to_boot("error: cannot read the boot sector\n");
}

void bootstrap_service(void)
{
    const struct drive *drive = &handoff.drives[0];
    const struct cd_boot *cd = &handoff.cd_boot;
    const unsigned per_cd_sector = CD_SECTOR_SIZE / SECTOR_SIZE;

    if (drive->kind == DRIVE_ABSENT)
        reset_service();
    if (drive->kind == DRIVE_CDROM) {
        load(cd->image_sector, (cd->load_count + per_cd_sector - 1) / per_cd_sector,
             linear(cd->load_segment, 0));
        start_real(&handoff.start);
    }
    load(0, 1, BOOT_SECTOR_ADDRESS);
    start_real(&(struct start){.eip = BOOT_SECTOR_ADDRESS,
                               .sp = BOOT_SECTOR_ADDRESS,
                               .eax = BOOT_SIGNATURE,
                               .edx = drive->number,
                               .interrupts_on = true});
}
