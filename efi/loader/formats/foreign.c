#include "loader/formats/foreign.h"

#include "loader/formats/compressed/gzip.h"
#include "loader/formats/compressed/zip.h"
#include "text/bytes.h"

#define MZ_NEW_HEADER_FIELD 0x3c

#define MAGIC(bytes) bytes, sizeof(bytes) - 1
#define CONVERT      "convert it with qemu-img convert -O raw"
#define TWICE        "compressed twice"
#define EXTRACT      "extract the payload from it"

static const struct wrapper {
    uint16_t offset;
    char magic[9];
    uint8_t magic_size;
    const char *what, *mend;
} wrappers[] = {
    {0, MAGIC(GZIP_MAGIC), TWICE, EXTRACT},
    {0, MAGIC("\xfd\x37zXZ"), "compressed with xz", "unpack it with unxz"},
    {4, MAGIC("1AY&SY"), "compressed with bzip2", "unpack it with bunzip2"},
    {0, MAGIC("\x28\xb5\x2f\xfd"), "compressed with zstd", "unpack it with unzstd"},
    {0, MAGIC("\x04\x22\x4d\x18"), "compressed with lz4", "unpack it with unlz4"},
    {0, MAGIC(ZIP_MAGIC), TWICE, EXTRACT},
    {0, MAGIC("7z\xbc\xaf"), "a 7z archive", EXTRACT},
    {0, MAGIC("Rar!\x1a"), "a RAR archive", EXTRACT},
    {257, MAGIC("ustar"), "a tar archive", EXTRACT},
    {0, MAGIC("QFI\xfb"), "a qcow2 disk", CONVERT},
    {0, MAGIC("KDMV"), "a VMDK disk", CONVERT},
    {0, MAGIC("# Disk D"), "a VMDK descriptor", CONVERT},
    {64, MAGIC("\x7f\x10\xda\xbe"), "a VDI disk", CONVERT},
    {0, MAGIC("conectix"), "a dynamic VHD disk", CONVERT},
    {0, MAGIC("vhdxfile"), "a VHDX disk", CONVERT},
    {0, MAGIC("\0\xff\xff\xff\xff\xff\xff\xff"), "a raw CD dump (BIN/CUE)", "convert it to an ISO"},
    {0, MAGIC("version "), "text, perhaps a Git LFS pointer", "fetch the file itself"},
    {0, MAGIC("<!DOCTYP"), "a web page", "download the file itself"},
    {0, MAGIC("<!doctyp"), "a web page", "download the file itself"},
};

bool check_not_wrapped(struct load *load)
{
    for (const struct wrapper *it = wrappers; it < wrappers + COUNT_OF(wrappers); it++)
        if (!memcmp(load->head + it->offset, it->magic, it->magic_size))
            return refuse_payload(load, "it is %s; %s", it->what, it->mend);
    return true;
}

bool check_not_exe(struct load *load)
{
    uint32_t new_header;

    /* DOS goes by these letters, in either order, and not by the name. */
    if (memcmp(load->head, "MZ", 2) != 0 && memcmp(load->head, "ZM", 2) != 0)
        return true;
    memcpy(&new_header, load->head + MZ_NEW_HEADER_FIELD, sizeof(new_header));
    if (new_header <= HEAD_SIZE - 4 && !memcmp(load->head + new_header, "PE\0", 4))
        return refuse_payload(load, "it is an MZ program for UEFI or Windows; use its version for "
                                    "a BIOS, or one for DOS on a DOS image");
    return refuse_payload(load, "it is an MZ (.EXE) program, which needs a real DOS; give "
                                "downshift image or run a DOS image with --dos");
}
