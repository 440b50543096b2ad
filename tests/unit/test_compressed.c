/* Compressed images: the inflater beside zlib, and the gzip and zip files around its streams. */
#define ZLIB_CONST
#include <zlib.h>

#include "beside_zlib.h"
#include "format_test.h"

#define RAW  (-MAX_WBITS)
#define GZIP (16 + MAX_WBITS)

static const struct drive *const drive = &machine.launch.drives[0];
static uint8_t plain[200 * KIB], packed[256 * KIB];

/* Runs, noise, copies from near and far, and bytes so uneven that their codes get long. */
static size_t make_plain(uint64_t *seed, size_t most)
{
    size_t size = random_below(seed, most);

    for (size_t at = 0; at < size;) {
        unsigned style = random_below(seed, 5), run = 1 + random_below(seed, style ? 600 : 9000);
        size_t distance = 1 + random_below(seed, style == 1 ? 12 : 33000);

        for (; run-- && at < size; at++)
            if (style <= 2 && style && distance <= at)
                plain[at] = plain[at - distance];
            else
                plain[at] = style ? random_below(seed, 256)
                                  : (unsigned)__builtin_ctz(random_below(seed, 1 << 20) | 1 << 20);
    }
    return size;
}

/* In a few blocks, each made in another way. */
static size_t pack_at_random(uint64_t *seed, size_t size)
{
    z_stream stream = {.next_in = plain, .next_out = packed, .avail_out = sizeof(packed)};

    assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, RAW, 8, Z_DEFAULT_STRATEGY), Z_OK);
    for (int parts = 1 + random_below(seed, 4); parts--;) {
        deflateParams(&stream, random_below(seed, 10), random_below(seed, Z_FIXED + 1));
        stream.avail_in = (size - stream.total_in) / (parts + 1);
        deflate(&stream, parts ? Z_PARTIAL_FLUSH + random_below(seed, 3) : Z_FINISH);
    }
    deflateEnd(&stream);
    return stream.total_out;
}

TEST(whatever_zlib_packs_comes_back)
{
    for (uint64_t round = 1, seed = 1; round <= 150; round++) {
        size_t size = pack_at_random(&seed, make_plain(&seed, round % 4 ? 3000 : sizeof(plain)));
        size_t piece_size = 1 + random_below(&seed, round % 2 ? 20 : 70000);

        assert_int_equal(inflate_beside_zlib(packed, size + round % 12, piece_size), INFLATE_OK);
        assert_int_equal(inflate_beside_zlib(packed, random_below(&seed, size), piece_size),
                         INFLATE_CUT_SHORT);
    }
}

TEST(damage_means_what_it_means_to_zlib)
{
    unsigned outcomes[INFLATE_TOO_LONG + 1] = {0};

    for (uint64_t round = 0, seed = 2; round < 100; round++) {
        size_t size = pack_at_random(&seed, make_plain(&seed, 2000));

        for (unsigned i = 0; i < 30; i++) {
            unsigned bit = random_below(&seed, 8 * (i % 2 || size < 40 ? size : 40));

            packed[bit / 8] ^= 1 << bit % 8;
            outcomes[inflate_beside_zlib(packed, size, 64)]++;
            packed[bit / 8] ^= 1 << bit % 8;
        }
    }
    assert_true(outcomes[INFLATE_OK] > 100 && outcomes[INFLATE_DAMAGED] > 100);
}

/* Adds to the sample. */
static void append_packed(const void *bytes, size_t size, int wrapping)
{
    gz_header header = {.extra = plain,
                        .extra_len = 300,
                        .name = (Bytef[]){"name"},
                        .comment = (Bytef[]){"comment"},
                        .hcrc = true};
    z_stream stream = {.next_in = bytes,
                       .avail_in = size,
                       .next_out = sample.bytes + sample.size,
                       .avail_out = SAMPLE_ROOM - sample.size};

    assert_int_equal(deflateInit2(&stream, 9, Z_DEFLATED, wrapping, 8, Z_DEFAULT_STRATEGY), Z_OK);
    if (sample.size)
        deflateSetHeader(&stream, &header);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    sample.size += stream.total_out;
}

static struct sample image;

static void gzip_sample(void (*make)(struct sample *sample), unsigned members)
{
    make(&image);
    sample = (struct sample){0};
    for (unsigned i = 0; i < members; i++)
        append_packed(image.bytes + i * image.size / members, image.size / members, GZIP);
}

static void assert_gives_image(const char *name, enum drive_kind kind)
{
    assert_loads(name);
    assert_int_equal(drive->kind, kind);
    assert_memory_equal(fake_memory(drive->address), image.bytes, image.size);
    fake_reset();
}

TEST(a_gzip_file_is_the_image_in_it)
{
    gzip_sample(sample_floppy, 1);
    assert_gives_image("a.img.gz", DRIVE_FLOPPY);
    assert_gives_image("a.hdd.gz", DRIVE_DISK);
    sample.size += 3;
    assert_gives_image("padded.img", DRIVE_FLOPPY);
    gzip_sample(sample_disk, 2);
    assert_gives_image("joined.gz", DRIVE_DISK);
    gzip_sample(sample_cdrom, 1);
    assert_loads("a.gz");
    assert_string_equal(fake_memory(BOOT_SECTOR_ADDRESS), "boot image");
    assert_int_equal(machine.kept_bytes, image.size);
}

TEST(a_bad_gzip_file_is_refused_with_the_cause)
{
    gzip_sample(sample_floppy, 1);
    machine.settings.writable = true;
    assert_refused("a.gz", "it is compressed, so writes cannot be saved");
    for (size_t from_end = 1; from_end <= 8; from_end++) {
        sample.bytes[sample.size - from_end] ^= 1;
        assert_refused("a.gz", "its checksum is wrong");
        sample.bytes[sample.size - from_end] ^= 1;
    }
    sample.bytes[sample.size++] = 'x';
    assert_refused("a.gz", "damaged");
    for (sample.size -= 2; sample.size >= 3; sample.size--)
        assert_refused("a.gz", "cut short");
    gzip_sample(sample_elf32, 1);
    assert_refused("kernel.gz", "a compressed program");
}

/* One stream of a MiB of zeros, many times. */
static void assert_too_big(size_t mebibytes, const char *cause)
{
    static uint8_t zeros[MIB], file[3 * MIB];

    sample.size = 0;
    append_packed(zeros, sizeof(zeros), GZIP);
    for (size_t i = 0; i < mebibytes; i++)
        memcpy(file + i * sample.size, sample.bytes, sample.size);
    assert_false(fake_load("a.gz", file, mebibytes * sample.size));
    assert_says(machine.problem.text, cause);
    fake_reset();
}

TEST(an_image_that_does_not_fit_is_refused)
{
    assert_too_big(70, "it unpacks to 70 MiB, too much for the free memory");
    assert_too_big(2049, "it unpacks to over 2048 MiB, too much for the loader");
}

/* Every name gets the same data, which is as legal as it is unusual. Returns the last entry. */
static size_t zip_sample(bool deflated, const char *const *names)
{
    size_t entry = 0, count = 0;

    sample_floppy(&image);
    sample = (struct sample){"PK\3\4", 35};
    poke(&sample, 26, 4, 2 | 3 << 16);
    if (deflated) {
        append_packed(image.bytes, image.size, RAW);
    } else {
        memcpy(sample.bytes + sample.size, image.bytes, image.size);
        sample.size += image.size;
    }

    size_t directory = sample.size;
    for (; names[count]; count++) {
        size_t length = strlen(names[count]);

        poke(&sample, entry = sample.size, 4, 0x02014b50);
        poke(&sample, entry + 10, 2, deflated ? 8 : 0);
        poke(&sample, entry + 16, 4, crc32(0, image.bytes, image.size));
        poke(&sample, entry + 20, 8, (directory - 35) | (uint64_t)image.size << 32);
        poke(&sample, entry + 28, 6, length | 1 << 16 | 2ULL << 32);
        memcpy(sample.bytes + entry + 46, names[count], length);
        sample.size += 46 + length + 3;
    }
    poke(&sample, sample.size, 4, 0x06054b50);
    poke(&sample, sample.size + 10, 2, count);
    poke(&sample, sample.size + 16, 6, directory | 7ULL << 32);
    sample.size += 22 + 7;
    return entry;
}

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(a_zip_file_is_the_one_image_in_it)
{
    zip_sample(true, NAMES("folder/", "folder/boot"));
    assert_gives_image("a.zip", DRIVE_FLOPPY);
    zip_sample(false, NAMES("README", "A.HDD", "__MACOSX/._A.HDD", "notes"));
    assert_gives_image("a.imz", DRIVE_DISK);
}

TEST(a_bad_zip_file_is_refused_with_the_cause)
{
    static const struct {
        unsigned offset, size, value;
        const char *cause;
    } faults[] = {
        {0, 1, 0, "archive is damaged"},   {8, 2, 1, "a password"},
        {10, 2, 14, "other than deflate"}, {16, 4, 1, "checksum is wrong"},
        {20, 4, 5, "cut short"},           {20, 4, 1 << 20, "cut short"},
        {24, 4, 1, "checksum is wrong"},   {24, 4, UINT32_MAX, "Zip64"},
        {42, 4, 1, "archive is damaged"},
    };

    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        size_t entry = zip_sample(true, NAMES("a.img"));

        poke(&sample, entry + faults[i].offset, faults[i].size, faults[i].value);
        assert_refused("a.zip", faults[i].cause);
    }
    zip_sample(true, NAMES("1.img", "README", "2.img"));
    assert_refused("a.zip", "holds 2 images");
    zip_sample(true, NAMES("FLASH.EXE", "BIOS.ROM"));
    assert_refused("a.zip", "holds 2 files");
    for (sample.size -= 8; sample.size >= 4; sample.size--)
        assert_refused("a.zip", "cut short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatever_zlib_packs_comes_back),
        cmocka_unit_test(damage_means_what_it_means_to_zlib),
        FORMAT_TEST(a_gzip_file_is_the_image_in_it),
        FORMAT_TEST(a_bad_gzip_file_is_refused_with_the_cause),
        FORMAT_TEST(an_image_that_does_not_fit_is_refused),
        FORMAT_TEST(a_zip_file_is_the_one_image_in_it),
        FORMAT_TEST(a_bad_zip_file_is_refused_with_the_cause),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
