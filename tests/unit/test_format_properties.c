/* Damaged files. fake_load() holds every outcome to the rules; the sanitizers watch the rest. */
#include "format_test.h"

#define ROUNDS 1500

/* Damage goes where a sample has something to say: near one of its non-zero bytes. */
static void damage(uint64_t *seed)
{
    static const uint64_t edges[] = {0,
                                     1,
                                     0x7f,
                                     0xff,
                                     0x200,
                                     0x7fff,
                                     0xffff,
                                     0xa0000,
                                     MIB,
                                     INT32_MAX,
                                     UINT32_MAX - 0xfff,
                                     UINT64_MAX};
    size_t size = 1 << random_below(seed, 4), offset;

    do
        offset = random_below(seed, sample.size);
    while (!sample.bytes[offset]);
    offset = (offset + random_below(seed, 16)) / size * size;
    poke(&sample, offset, size,
         random_below(seed, 2) ? edges[random_below(seed, COUNT_OF(edges))]
                               : random_below(seed, UINT32_MAX));
}

TEST(a_damaged_file_is_loaded_soundly_or_refused)
{
    uint64_t seed = 20260101;

    for (size_t which = 0; which < sample_count; which++) {
        unsigned loaded = 0;

        for (int round = 0; round < ROUNDS / (which < 3 ? 10 : 1); round++, fake_reset()) {
            every_sample[which](&sample);
            for (unsigned count = 1 + random_below(&seed, 2); count; count--)
                damage(&seed);
            if (!random_below(&seed, 8))
                machine.settings.kind = random_below(&seed, KIND_LINUX + 1);
            loaded += fake_load("file", sample.bytes, sample.size);
        }
        assert_true(loaded > 0);
    }
}

TEST(no_cut_of_a_kernel_or_a_cd_passes_for_whole)
{
    void (*const makers[])(struct sample *) = {sample_cdrom, sample_elf32, sample_elf64,
                                               sample_flat_multiboot, sample_linux};

    for (size_t which = 0; which < COUNT_OF(makers); which++) {
        makers[which](&sample);
        /* Without its signature, the start of a Linux kernel is an ordinary boot sector. */
        size_t shortest = makers[which] == sample_linux ? 0x206 : 0;

        for (size_t size = shortest; size + 16 <= sample.size; size += 1 + size / 64, fake_reset())
            assert_false(fake_load("file", sample.bytes, size));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FORMAT_TEST(a_damaged_file_is_loaded_soundly_or_refused),
        FORMAT_TEST(no_cut_of_a_kernel_or_a_cd_passes_for_whole),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
