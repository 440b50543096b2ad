#include "loader/formats/formats.h"

#include "loader/formats/cdrom.h"
#include "loader/formats/com.h"
#include "loader/formats/compressed/unpack.h"
#include "loader/formats/drive_list.h"
#include "loader/formats/el_torito.h"
#include "loader/formats/elf.h"
#include "loader/formats/foreign.h"
#include "loader/formats/image.h"
#include "loader/formats/image_kind.h"
#include "loader/formats/linux.h"
#include "loader/formats/multiboot.h"
#include "loader/settings/words.h"

#define USES_ARGS    0x1
#define USES_INITRD  0x2
#define USES_MODULES 0x4

static const struct format {
    bool (*load)(struct load *load);
    unsigned uses;
} formats[] = {
    [KIND_COM] = {com_load, USES_ARGS},
    [KIND_BOOT_SECTOR] = {floppy_load, 0},
    [KIND_FLOPPY] = {floppy_load, 0},
    [KIND_DISK] = {disk_load, 0},
    [KIND_CDROM] = {cdrom_load, 0},
    [KIND_MULTIBOOT] = {multiboot_load, USES_ARGS | USES_INITRD | USES_MODULES},
    [KIND_LINUX] = {linux_load, USES_ARGS | USES_INITRD},
};

/* The order matters, because one format often holds another. KIND_AUTO if nothing fits. */
static enum payload_kind detect(struct load *load)
{
    /* A .COM program has no signature, and any of its bytes may look like one. */
    if (ends_with_word(load->file.name, ".com"))
        return KIND_COM;
    /* A hybrid ISO has a partition table as well. */
    if (is_iso9660(load))
        return KIND_CDROM;
    /* A kernel starts with a boot sector. */
    if (is_linux(load) && !is_whole_floppy(load))
        return KIND_LINUX;
    /* A disk image may have a kernel right behind its boot sector. */
    if (!is_elf(load) && first_sector(load)->signature == BOOT_SIGNATURE)
        return image_kind(load, load->file.size);
    return is_multiboot(load) ? KIND_MULTIBOOT : KIND_AUTO;
}

static void note_unused_settings(struct load *load, unsigned uses)
{
    if (*load->settings->args && !(uses & USES_ARGS))
        add_to_summary(load, "; args is not used");
    if (*load->settings->initrd && !(uses & USES_INITRD))
        add_to_summary(load, "; initrd is not used");
    if (load->settings->module_count && !(uses & USES_MODULES))
        add_to_summary(load, "; module is not used");
}

static bool load_file(struct load *load)
{
    if (load->settings->kind != KIND_COM && load->settings->kind != KIND_BOOT_SECTOR &&
        !(unpack_if_compressed(load) && check_not_wrapped(load)))
        return false;

    load->kind = load->settings->kind == KIND_AUTO ? detect(load) : load->settings->kind;

    bool is_program = formats[load->kind].uses & USES_ARGS;
    if (load->unpacked.bytes && is_program)
        return refuse_payload(load, "it is a compressed program, not an image; unpack it");
    if ((load->kind == KIND_AUTO || load->kind == KIND_COM) && !check_not_exe(load))
        return false;
    if (load->kind == KIND_AUTO)
        return refuse_payload(load,
                              "no boot signature (55 AA at byte 510), and no other known "
                              "format; add the signature, or for a DOS program set kind = com, "
                              "for an old floppy kind = floppy");
    if (!formats[load->kind].load(load))
        return false;
    note_unused_settings(load, formats[load->kind].uses);
    load->platform->announce(load);
    return true;
}

static bool load_payload(struct load *load)
{
    if (load->named.source >= PAYLOAD_DISK_SELF)
        return load->platform->add_disks(load);
    if (load->named.source == PAYLOAD_TOUR) {
        if (!tour_load(load))
            return false;
        load->platform->announce(load);
        return true;
    }

    bool loaded = load_open(load) && load_file(load);
    load_close(load);
    return loaded;
}

bool formats_load(struct load *load)
{
    *load->launch = (struct launch){0};
    load->named = payload_as_drive(load->settings);
    return load_payload(load) && drives_load(load);
}

enum payload_kind formats_kind(struct load *load)
{
    const struct settings *settings = load->settings;

    if (settings->payload_source != PAYLOAD_FILE)
        return KIND_AUTO;
    if (settings->kind != KIND_AUTO)
        return settings->kind;
    load->named = payload_as_drive(settings);

    enum payload_kind kind = load_open(load) ? detect(load) : KIND_AUTO;
    load->platform->close(&load->file);
    return kind;
}
