/* IRQs and low addresses for PCI cards. */
#include <hw/memory_map.h>

#include "assist/tables/nested.h"
#include "expect.h"
#include "loader/cards/layout.h"
#include "port_abuse.h"

#define HIGH 0x4000000000ULL
#define ECAM 0xc0000000

static struct cards cards;
static struct memory_range ram = {0, 0x80000000, MEMORY_FREE};
static const struct memory_map map = {&ram, 1, 1};

static struct pci_range *add(uint16_t place, uint16_t class, uint64_t address, uint64_t size)
{
    cards.each[cards.count] = (struct card){place, class, .pin = 1};
    cards.ranges[cards.range_count] = (struct pci_range){address, size, .card = cards.count++};
    return &cards.ranges[cards.range_count++];
}

/* A bridge to bus 1, with a window of 1 MiB that is half used. */
static void begin(void)
{
    cards = (struct cards){0};

    struct pci_range *window = add(0xe0, PCI_CLASS_PCI_BRIDGE, 0xb0000000, MIB);
    window->offset = PCI_BRIDGE_WINDOW;
    window->bus_behind = 1;
    add(0x100, 0x0200, 0xb0000000, MIB / 2);
}

TEST(a_real_bar_moves_only_within_its_window_and_only_if_nobody_counts_on_it)
{
    begin();

    struct pci_range *too_large = add(0x108, 0x0200, HIGH + MIB, MIB),
                     *fits = add(0x110, 0x0200, HIGH, MIB / 4);
    struct pci_range *on_bus_0 = add(0x10, 0x0104, HIGH + 0x4000100, 0x100);
    struct pci_range *past_ecam = add(0x18, 0x0400, 2 * HIGH, 256ULL * MIB);
    struct pci_range *display = add(0x20, PCI_CLASS_VGA, 3 * HIGH, MIB),
                     *kept = add(0x28, PCI_CLASS_USB, 4 * HIGH, MIB);
    cards.each[kept->card].is_kept = true;
    cards_lower_high_bars(&cards, &map, ECAM, 0xfec00000);
    assert_int_equal(fits->low_address, 0xb0080000);
    assert_int_equal(on_bus_0->low_address, 0xb0100100);
    assert_int_equal(too_large->low_address | past_ecam->low_address | display->low_address |
                         kept->low_address,
                     0);
}

TEST(an_alias_goes_anywhere_that_is_free_and_the_small_ones_go_first)
{
    begin();

    struct pci_range *huge = add(0x08, 0x0300, HIGH, 1024ULL * MIB),
                     *large = add(0x10, 0x0300, 2 * HIGH, 512ULL * MIB);
    struct pci_range *middle = add(0x108, 0x0200, 3 * HIGH, 256ULL * MIB),
                     *small = add(0x110, 0x0200, 4 * HIGH, MIB);
    cards_alias_high_bars(&cards, &map, ECAM);
    assert_int_equal(small->low_address, 0xb0100000);
    assert_int_equal(middle->low_address, 0xd0000000);
    assert_int_equal(large->low_address, 0x80000000);
    assert_int_equal(huge->low_address, 0);
}

TEST(relayed_irqs_keep_clear_of_the_firmware_s_and_the_stand_ins)
{
    begin();
    add(0x08, 0x0200, 0, 0);
    cards.each[0].irq = 11;
    cards_relay_irqs(&cards, 1 << 10);
    assert_false(cards.each[0].is_relayed);
    assert_true(cards.each[1].is_relayed && cards.each[2].is_relayed);
    assert_int_equal(cards_irqs(&cards), 1 << 11 | 1 << 5 | 1 << 7);
}

TEST(a_diverted_large_page_keeps_its_target_when_it_is_split)
{
    static _Alignas(4096) uint64_t pool[8][TABLE_ENTRIES];
    struct nested nested = {.levels = 4, .pool = pool, .pool_size = 8};

    assert_true(nested_divert(&nested, 0xd0000000, 0xd0400000, HIGH));
    assert_int_equal(nested.used, 3);
    assert_true(nested_divert(&nested, 0xd0201000, 0xd0202000, 0xd0201000));
    assert_int_equal(nested_translate(&nested, 0xd0201004), 0xd0201004);
    assert_int_equal(nested_translate(&nested, 0xd0202004), HIGH + 0x202004);
}

TEST(configuration_space_survives_any_accesses)
{
    abuse_at_random(abuse_pci, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_real_bar_moves_only_within_its_window_and_only_if_nobody_counts_on_it),
        cmocka_unit_test(an_alias_goes_anywhere_that_is_free_and_the_small_ones_go_first),
        cmocka_unit_test(relayed_irqs_keep_clear_of_the_firmware_s_and_the_stand_ins),
        cmocka_unit_test(a_diverted_large_page_keeps_its_target_when_it_is_split),
        cmocka_unit_test(configuration_space_survives_any_accesses),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
