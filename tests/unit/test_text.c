/* The loader's printf, against the C library's, and its Unicode conversions. */
#include <stdio.h>

#include "expect.h"
#include "text/format.h"
#include "text/unicode.h"

#define assert_as_printf(...)                                            \
    do {                                                                 \
        char ours[64], theirs[64];                                       \
        assert_int_equal(format_text(ours, sizeof(ours), __VA_ARGS__),   \
                         snprintf(theirs, sizeof(theirs), __VA_ARGS__)); \
        assert_string_equal(ours, theirs);                               \
    } while (0)

TEST(conversions_match_printf)
{
    assert_as_printf("%d %5d %05d %u", INT32_MIN, -42, -42, UINT32_MAX);
    assert_as_printf("%lld %llu", (long long)INT64_MIN, (unsigned long long)UINT64_MAX);
    assert_as_printf("%x %08X %012llX %zu", 0xabcU, 0xabcU, 0x123456789ULL, sizeof(long));
    assert_as_printf("%s|%6s|%.*s|%c|%%", "%n", "ab", 2, "abcdef", 'x');
}

TEST(text_that_does_not_fit_is_cut)
{
    char small[4];

    assert_int_equal(format_text(small, sizeof(small), "%u", 123456), 3);
    assert_string_equal(small, "123");
}

TEST(unicode_goes_there_and_back)
{
    const char *text = "a\xc3\xa9\xe2\x82\xac\xf0\x9f\x92\xbe";
    const uint16_t expected[] = {'a', 0xe9, 0x20ac, 0xd83d, 0xdcbe, 0};
    uint16_t wide[6];
    char back[11];

    assert_int_equal(utf8_to_utf16(wide, 6, text), 6);
    assert_memory_equal(wide, expected, sizeof(expected));
    assert_int_equal(utf16_to_utf8(back, sizeof(back), wide, 6), sizeof(back));
    assert_string_equal(back, text);
    assert_int_equal(utf16_to_utf8(back, 6, wide, 6), sizeof(back));
    assert_string_equal(back, "a\xc3\xa9");
}

TEST(malformed_utf8_reads_as_the_replacement_character)
{
    const char *malformed[] = {"\x80", "\xc0\xaf", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80"};

    for (size_t i = 0; i < sizeof(malformed) / sizeof(*malformed); i++) {
        const char *next = malformed[i];
        assert_int_equal(utf8_next(&next), REPLACEMENT_CHARACTER);
        assert_ptr_equal(next, malformed[i] + 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conversions_match_printf),
        cmocka_unit_test(text_that_does_not_fit_is_cut),
        cmocka_unit_test(unicode_goes_there_and_back),
        cmocka_unit_test(malformed_utf8_reads_as_the_replacement_character),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
