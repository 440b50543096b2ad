/* However the same settings are typed and saved, they mean the same. */
#include <ctype.h>
#include <iconv.h>

#include "expect.h"
#include "parse_settings.h"
#include "text/bytes.h"

#define ROUNDS 2000
#define NAME   "Gr\u00fc\u00dfe \u65e5\u672c \U0001f4be.img"

static uint64_t seed = 9;
static char text[2048], saved[4 * sizeof(text)];
static size_t length;

#define PICK(...) \
    ((const char *[]){__VA_ARGS__})[random_below(&seed, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static void type(const char *part)
{
    while (*part)
        text[length++] = *part++;
}

static void type_in_any_case(const char *word)
{
    for (; *word; word++)
        text[length++] = random_below(&seed, 2) ? toupper(*word) : *word;
}

static void type_setting(const char *key, const char *value, bool any_case)
{
    const char *quote = PICK("", "\"", "'");

    type(PICK("", " ", "\t", "\n", "; payload = no\n", "  # [no]\r"));
    type_in_any_case(key);
    type(PICK("=", " = ", "\t=\t", "= "));
    type(quote);
    (any_case ? type_in_any_case : type)(value);
    type(quote);
    type(PICK("", "  ", " ; it's \"so\"", "\t# \u00e9"));
    type(PICK("\n", "\r\n", "\r", "\r\r\n"));
}

/* The C library's converter, so that the loader's is not its own witness. */
static size_t save_as(const char *encoding)
{
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *from = text, *to = saved;
    size_t left = length, room = sizeof(saved);

    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    return to - saved;
}

static size_t type_and_save(void)
{
    length = 0;
    type(PICK("", "\ufeff"));
    type_setting("on_exit", "poweroff", true);
    type(PICK("[Menu]\n", " [ Menu ] ; note\r\n"));
    type_setting("payload", NAME, false);
    type_setting("writable", PICK("yes", "true", "on", "1"), true);
    type_setting("verbose", PICK("no", "false", "off", "0"), true);
    return save_as(PICK("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"));
}

TEST(spelling_and_encoding_change_nothing)
{
    for (int round = 0; round < ROUNDS; round++) {
        if (!parse_settings(saved, type_and_save()))
            fail_msg("%s in:\n%.*s", parse_problem.text, (int)length, text);
        assert_int_equal(parsed.entry_count, 1);
        assert_string_equal(parsed.entries->title, "Menu");
        assert_string_equal(parsed.entries->payload, NAME);
        assert_int_equal(parsed.entries->on_exit, EXIT_POWEROFF);
        assert_true(parsed.entries->writable && !parsed.entries->verbose);
    }
}

/* parse_settings() holds every outcome to the rules. */
TEST(damaged_settings_are_read_soundly_or_refused)
{
    unsigned refused = 0;

    for (int round = 0; round < ROUNDS; round++) {
        size_t size = type_and_save();

        saved[random_below(&seed, size)] = random_below(&seed, 256);
        refused +=
            !parse_settings(saved, size - random_below(&seed, 2) * random_below(&seed, size));
    }
    assert_in_range(refused, 1, ROUNDS - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_and_encoding_change_nothing),
        cmocka_unit_test(damaged_settings_are_read_soundly_or_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
