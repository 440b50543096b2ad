/* Writes a good file of every format into the current folder, for the fuzzer to start from. */
#include "require.h"
#include "samples.h"

int main(void)
{
    static struct sample sample;

    for (size_t i = 0; i < sample_count; i++) {
        char name[32];

        snprintf(name, sizeof(name), "sample-%zu", i);
        every_sample[i](&sample);

        FILE *file = fopen(name, "wb");
        REQUIRE(file && fwrite(sample.bytes, sample.size, 1, file) == 1 && !fclose(file));
    }
    return 0;
}
