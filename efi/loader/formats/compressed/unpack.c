#include "loader/formats/compressed/unpack.h"

#include <hw/memory_map.h>

#include "loader/formats/compressed/crc32.h"
#include "loader/formats/compressed/gzip.h"
#include "loader/formats/compressed/zip.h"
#include "loader/settings/words.h"
#include "text/bytes.h"

#define PIECE_SIZE   (256 * KIB)
#define MAX_UNPACKED ((size_t)MAX_UNPACKED_MIB * MIB)
#define BEST_RATIO   1032 /* deflate's: 258 bytes from two bits */
#define GZIP_SUFFIX  ".gz"

struct archive {
    struct supply supply;
    struct load *load;
    bool is_zip, read_failed;
    struct zip_member member; /* a gzip file as a whole, with the size that its end gives */
    uint8_t *piece;
    uint32_t done;
};

static size_t next_piece(struct supply *supply, const uint8_t **piece)
{
    struct archive *archive = (struct archive *)supply;
    struct load *load = archive->load;
    uint64_t offset = archive->member.offset + archive->done;
    size_t size = lesser(archive->member.packed_size - archive->done, PIECE_SIZE);

    if (!size || archive->read_failed)
        return 0;
    load->platform->show_unpacking(&load->file, offset);
    archive->read_failed = !payload_read(load, offset, archive->piece, size, "its data");
    archive->done += size;
    *piece = archive->piece;
    return archive->read_failed ? 0 : size;
}

static enum inflate_result inflate_archive(struct archive *archive, struct output *out)
{
    const struct zip_member *member = &archive->member;
    struct bits in = {.supply = &archive->supply};
    enum inflate_result result = INFLATE_OK;

    archive->done = 0;
    if (!archive->is_zip)
        return gzip_inflate(&in, out);
    if (member->is_deflated)
        result = inflate_stream(&in, out);
    else
        inflate_stored(&in, out, member->packed_size);
    if (result == INFLATE_OK &&
        (out->size != member->size ||
         (out->size <= out->room && crc32_of(out->bytes, out->size) != member->checksum)))
        return INFLATE_WRONG_CHECKSUM;
    return out->size > out->limit ? INFLATE_TOO_LONG : result;
}

bool refuse_too_big(struct load *load, uint64_t size)
{
    return refuse_payload(load,
                          "it unpacks to %s%llu MiB, too much for %s; unpack it, to have it read "
                          "from the file",
                          size > MAX_UNPACKED ? "over " : "", mib_in(lesser(size, MAX_UNPACKED)),
                          size > MAX_UNPACKED ? "the loader" : "the free memory");
}

/*
 * A gzip file's end gives the size only of its last stream, and nothing if it is cut short or
 * padded. So if the first try has the wrong room, or none, it still finds the size or the fault.
 */
static bool unpack_archive(struct archive *archive, struct block *block)
{
    static const char *const faults[] = {[INFLATE_CUT_SHORT] = "cut short",
                                         [INFLATE_DAMAGED] = "damaged",
                                         [INFLATE_WRONG_CHECKSUM] =
                                             "damaged: its checksum is wrong"};
    struct load *load = archive->load;
    size_t size = archive->member.size;

    if (size > lesser((uint64_t)archive->member.packed_size * BEST_RATIO, MAX_UNPACKED))
        size = 0;
    for (bool is_sure = false;; is_sure = true) {
        uint64_t room = align_up(size ? size : 1, CD_SECTOR_SIZE);

        *block = load->platform->allocate_kept(room);
        if (!block->bytes && is_sure)
            return refuse_too_big(load, size);

        struct output out = {block->bytes, block->bytes ? size : 0, .limit = MAX_UNPACKED};
        enum inflate_result result = inflate_archive(archive, &out);
        if (archive->read_failed)
            return false;
        if (result == INFLATE_TOO_LONG)
            return refuse_too_big(load, out.size);
        if (result != INFLATE_OK || (is_sure && out.size != size))
            return refuse_payload(load, "its compressed data is %s; copy it again",
                                  faults[result ? result : INFLATE_DAMAGED]);
        if (block->bytes && out.size == size) {
            memset(block->bytes + size, 0, room - size);
            archive->member.size = size;
            return true;
        }
        load->platform->release(block->bytes);
        size = out.size;
    }
}

static bool find_gzip_member(struct load *load, struct zip_member *member)
{
    const char *name = load->named.name;

    if (ends_with_word(name, GZIP_SUFFIX))
        load_set_extension(load, name, strlen(name) - strlen(GZIP_SUFFIX));
    member->packed_size = lesser(load->file.size, UINT32_MAX);
    return payload_read(load, load->file.size - lesser(load->file.size, sizeof(member->size)),
                        &member->size, sizeof(member->size), "its end");
}

bool unpack_if_compressed(struct load *load)
{
    struct archive archive = {
        {next_piece}, load, .is_zip = !memcmp(load->head, ZIP_MAGIC, strlen(ZIP_MAGIC))};
    struct block block;

    if (!archive.is_zip && memcmp(load->head, GZIP_MAGIC, strlen(GZIP_MAGIC)) != 0)
        return true;
    if (load->named.writable)
        return refuse_payload(load, "it is compressed, so writes cannot be saved in it; unpack "
                                    "it, or remove writable");
    if (!(archive.is_zip ? zip_find_image : find_gzip_member)(load, &archive.member))
        return false;
    if (!(archive.piece = load->platform->allocate_scratch(PIECE_SIZE, FOUR_GIB).bytes))
        return refuse_too_big(load, archive.member.size);

    bool unpacked = unpack_archive(&archive, &block);
    load->platform->show_unpacking(&load->file, load->file.size);
    load->platform->release(archive.piece);
    if (!unpacked)
        return false;
    load->unpacked = block;
    load->file.size = archive.member.size;
    add_to_summary(load, "compressed ");
    return load_read_head(load);
}
