/* Times the inflater on the host, as the loader compiles it, beside zlib's. Both check the CRC. */
#include <hw/memory_map.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <zlib.h>

#include "loader/formats/compressed/gzip.h"

#define IMAGE_SIZE ((size_t)64 * MIB)
#define ROUNDS     5
#define AS_GZIP    (16 + MAX_WBITS)

static uint8_t image[IMAGE_SIZE], packed[IMAGE_SIZE], unpacked[IMAGE_SIZE];
static size_t packed_size;

/* Like a disk in use: copies of a program fill half of it, and the rest is empty. */
static bool make_image(const char *path)
{
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(image, 1, IMAGE_SIZE / 2, file) : 0;
    z_stream stream = {image, IMAGE_SIZE, .next_out = packed, IMAGE_SIZE};

    if (file)
        fclose(file);
    for (size_t i = size; size && i < IMAGE_SIZE / 2; i++)
        image[i] = image[i - size];
    deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, AS_GZIP, MAX_MEM_LEVEL - 1,
                 Z_DEFAULT_STRATEGY);
    deflate(&stream, Z_FINISH);
    packed_size = stream.total_out;
    return deflateEnd(&stream) == Z_OK && size;
}

static size_t no_more(struct supply *supply, const uint8_t **piece)
{
    (void)supply, (void)piece;
    return 0;
}

static bool ours(void)
{
    struct bits in = {packed, packed + packed_size, .supply = &(struct supply){no_more}};

    return gzip_inflate(&in, &(struct output){unpacked, IMAGE_SIZE, .limit = IMAGE_SIZE}) ==
           INFLATE_OK;
}

static bool theirs(void)
{
    z_stream stream = {packed, packed_size, .next_out = unpacked, IMAGE_SIZE};
    bool good =
        inflateInit2(&stream, AS_GZIP) == Z_OK && inflate(&stream, Z_FINISH) == Z_STREAM_END;

    inflateEnd(&stream);
    return good;
}

/* The best of several rounds, in microseconds of the processor's time. */
static bool print_time(bool (*work)(void))
{
    clock_t best = 0;

    for (unsigned round = 0; round < ROUNDS; round++) {
        memset(unpacked, 1, IMAGE_SIZE);

        clock_t start = clock();
        bool good = work();
        clock_t taken = clock() - start;

        if (!good || memcmp(unpacked, image, IMAGE_SIZE) != 0)
            return false;
        best = !round || taken < best ? taken : best;
    }
    return printf("%ld\n", (long)best) > 0;
}

int main(int count, char **arguments)
{
    return !(count == 2 && make_image(arguments[1]) && print_time(ours) && print_time(theirs));
}
