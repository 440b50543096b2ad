#include "loader/formats/compressed/zip.h"

#include "loader/settings/words.h"
#include "text/bytes.h"

#define END_SIGNATURE   0x06054b50
#define ENTRY_SIGNATURE 0x02014b50
#define LOCAL_SIGNATURE 0x04034b50

#define FLAG_ENCRYPTED  0x01
#define METHOD_STORED   0
#define METHOD_DEFLATED 8
#define SEE_ZIP64       UINT32_MAX

struct __attribute__((packed)) directory_end {
    uint32_t signature;
    uint16_t disk, first_disk, entries_here, entries;
    uint32_t size, offset;
    uint16_t comment_size;
};

/* What a file's entry in the directory shares with the header in front of its data. */
struct __attribute__((packed)) facts {
    uint16_t version, flags, method, time, date;
    uint32_t checksum, packed_size, size;
    uint16_t name_size, extra_size;
};

struct __attribute__((packed)) entry {
    uint32_t signature;
    uint16_t made_by;
    struct facts facts;
    uint16_t comment_size, disk, internal_attributes;
    uint32_t attributes, offset;
};

struct __attribute__((packed)) local_header {
    uint32_t signature;
    struct facts facts;
};

/* Higher is better. */
enum rank {
    NO_FILE,
    SOME_FILE,
    IMAGE_FILE
};

static bool read_record(struct load *load, uint64_t offset, void *to, size_t size,
                        uint32_t signature)
{
    return payload_read(load, offset, to, size, "its directory") &&
           (!memcmp(to, &signature, sizeof(signature)) ||
            refuse_payload(load, "the archive is damaged or cut short; copy it again"));
}

/* A comment may follow the record. One longer than the head is not allowed for. */
static bool read_end(struct load *load, struct directory_end *end)
{
    size_t size = lesser(load->file.size, HEAD_SIZE), at = size - lesser(size, sizeof(*end));
    uint64_t start = load->file.size - size;

    if (!payload_read(load, start, load->head, size, "its directory"))
        return false;
    while (at && memcmp(load->head + at, &(uint32_t){END_SIGNATURE}, sizeof(uint32_t)) != 0)
        at--;
    return read_record(load, start + at, end, sizeof(*end), END_SIGNATURE);
}

static enum rank rank_of(const char *name)
{
    static const char extensions[][sizeof(".img")] = {".img", ".ima", ".iso", ".vfd",
                                                      ".flp", ".dsk", ".hdd", ".vhd"};

    if (ends_with_word(name, "/") || after_word(name, "__MACOSX/"))
        return NO_FILE;
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (ends_with_word(name, extensions[i]))
            return IMAGE_FILE;
    return SOME_FILE;
}

static bool choose_entry(struct load *load, const struct directory_end *end, struct entry *chosen)
{
    char *name = (char *)load->head;
    enum rank best = SOME_FILE;
    unsigned rivals = 0;
    uint64_t next = end->offset;

    for (unsigned left = end->entries; left--;) {
        struct entry entry;

        if (!read_record(load, next, &entry, sizeof(entry), ENTRY_SIGNATURE))
            return false;

        size_t length = lesser(entry.facts.name_size, HEAD_SIZE - 1);
        if (!payload_read(load, next += sizeof(entry), name, length, "its directory"))
            return false;
        name[length] = '\0';
        next += entry.facts.name_size + entry.facts.extra_size + entry.comment_size;

        enum rank rank = rank_of(name);
        if (rank >= best) {
            rivals = rank == best ? rivals + 1 : 1;
            best = rank;
            *chosen = entry;
            load_set_extension(load, name, length);
        }
    }
    return rivals == 1 ||
           refuse_payload(load, "the archive holds %u %s, not one image; extract what you need",
                          rivals, best == IMAGE_FILE ? "images" : "files");
}

bool zip_find_image(struct load *load, struct zip_member *member)
{
    struct directory_end end;
    struct entry entry = {0};
    struct local_header local;
    const struct facts *facts = &entry.facts;

    if (!read_end(load, &end) || (end.offset != SEE_ZIP64 && !choose_entry(load, &end, &entry)))
        return false;
    if (end.offset == SEE_ZIP64 || facts->size == SEE_ZIP64 || entry.offset == SEE_ZIP64 ||
        facts->flags & FLAG_ENCRYPTED ||
        (facts->method != METHOD_STORED && facts->method != METHOD_DEFLATED))
        return refuse_payload(
            load, "the archive uses %s; extract the image from it",
            facts->flags & FLAG_ENCRYPTED ? "a password" : "Zip64 or a method other than deflate");
    if (!read_record(load, entry.offset, &local, sizeof(local), LOCAL_SIGNATURE))
        return false;
    *member = (struct zip_member){
        (uint64_t)entry.offset + sizeof(local) + local.facts.name_size + local.facts.extra_size,
        facts->packed_size, facts->size, facts->checksum, facts->method == METHOD_DEFLATED};
    return payload_holds(load, member->offset, member->packed_size, "the image in it");
}
