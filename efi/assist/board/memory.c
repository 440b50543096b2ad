#include "assist/board/memory.h"

#include <hw/memory_map.h>
#include <x86/cpu.h>

#include "assist/tables/nested.h"
#include "memory/page_tables.h"
#include "text/bytes.h"

#define MEGABYTE_PAGES (MIB / PAGE_SIZE)
#define MAX_DEVICES    64

static const struct vendor *vendor;
static struct nested nested;
static bool has_changed;
static const struct memory_device *devices[MAX_DEVICES];

/* The entries for the first two megabytes. With A20 closed, the second repeats the first. */
static uint64_t *low_entries;
static bool a20_is_closed;

uint64_t forbidden_address;

bool memory_start(const struct vendor *for_vendor, void *pages, unsigned count)
{
    static struct mtrrs mtrrs;

    vendor = for_vendor;
    nested = (struct nested){.levels = PAGING_4_LEVEL, .pool = pages, .pool_size = count};
    if (vendor->has_own_paging) {
        mtrrs_read(&mtrrs, read_msr);
        nested.mtrrs = &mtrrs;
    } else if (read_cr4() & CR4_LA57) {
        nested.levels = PAGING_5_LEVEL;
    }
    for (uint64_t address = 0; address < FOUR_GIB; address += size_at(GIBIBYTES))
        if (!nested_cover(&nested, address))
            return false;
    return (low_entries = nested_small_entry(&nested, 0));
}

bool memory_hide(uint64_t start, uint64_t end)
{
    has_changed = true;
    return nested_remove(&nested, start, end);
}

bool memory_divert(uint64_t start, uint64_t size, uint64_t to)
{
    has_changed = true;
    return nested_divert(&nested, start, start + size, to);
}

void memory_describe(struct controls *controls)
{
    controls->nested_root = (uintptr_t)nested.pool;
    controls->nested_levels = nested.levels;
}

void memory_settle(void)
{
    if (!has_changed)
        return;
    vendor->forget_translations();
    has_changed = false;
}

static void set_entry(uint64_t *entry, uint64_t value)
{
    /* AMD's processors note their accesses in the entry. */
    uint64_t notes = vendor->has_own_paging ? 0 : PAGE_ACCESSED | PAGE_DIRTY;

    if ((*entry ^ value) & ~notes) {
        *entry = value;
        has_changed = true;
    }
}

void memory_remap(uint32_t address, void *page)
{
    uint64_t *entry = &low_entries[address / PAGE_SIZE % MEGABYTE_PAGES];

    set_entry(entry, page ? nested_entry_for(&nested, (uintptr_t)page) : 0);
    if (a20_is_closed)
        set_entry(entry + MEGABYTE_PAGES, *entry);
}

bool a20_is_open(void)
{
    return !a20_is_closed;
}

/* Real mode reaches no further than the second megabyte, so the other odd ones do not wrap. */
void a20_set_open(bool open)
{
    if (open != a20_is_closed)
        return;
    a20_is_closed = !open;
    for (unsigned page = MEGABYTE_PAGES; page < 2 * MEGABYTE_PAGES; page++)
        set_entry(&low_entries[page], open ? nested_entry_for(&nested, page * PAGE_SIZE)
                                           : low_entries[page - MEGABYTE_PAGES]);
}

static const struct memory_device **slot_of(const struct memory_device *device)
{
    for (size_t i = 0; i < MAX_DEVICES; i++)
        if (devices[i] == device)
            return &devices[i];
    return NULL;
}

bool memory_claim(const struct memory_device *device)
{
    const struct memory_device **slot = slot_of(device) ? slot_of(device) : slot_of(NULL);

    return slot && (*slot = device) && memory_hide(device->start, device->end);
}

void memory_release(const struct memory_device *device)
{
    if (!slot_of(device))
        return;
    *slot_of(device) = NULL;
    for (uint64_t page = device->start; page < device->end; page += PAGE_SIZE) {
        uint64_t *entry = nested_small_entry(&nested, page);

        if (entry)
            set_entry(entry, nested_entry_for(&nested, page));
    }
}

static uint64_t through_a20(uint64_t address)
{
    return a20_is_closed && address / MIB == 1 ? address - MIB : address;
}

static const struct memory_device *device_at(uint64_t address)
{
    for (size_t i = 0; i < MAX_DEVICES; i++)
        if (devices[i] && address >= devices[i]->start && address < devices[i]->end)
            return devices[i];
    return NULL;
}

enum memory_miss memory_explain(uint64_t address)
{
    if (device_at(through_a20(address)))
        return MISS_DEVICE;
    return !nested_covers(&nested, address) && nested_cover(&nested, address) ? MISS_MENDED
                                                                              : MISS_FORBIDDEN;
}

static bool move_in_page(uint64_t address, uint8_t *bytes, size_t size, bool is_write)
{
    uint64_t host = nested_translate(&nested, address = through_a20(address));

    if (host == NOT_MAPPED && memory_explain(address) == MISS_MENDED)
        host = address;
    /* The host's own tables do not reach a card's memory above 4 GiB. */
    if (host < FOUR_GIB || host == address) {
        memmove(is_write ? (void *)host : bytes, is_write ? bytes : (void *)host, size);
        return true;
    }

    const struct memory_device *device = device_at(address);
    if (!device)
        forbidden_address = address;
    else if (is_write)
        device->write(address, bytes, size);
    else
        device->read(address, bytes, size);
    return device;
}

static bool move(uint64_t address, uint8_t *bytes, size_t size, bool is_write)
{
    for (size_t piece; size; address += piece, bytes += piece, size -= piece) {
        piece = lesser(size, PAGE_SIZE - address % PAGE_SIZE);
        if (!move_in_page(address, bytes, piece, is_write))
            return false;
    }
    return true;
}

bool guest_read(uint64_t address, void *to, size_t size)
{
    return move(address, to, size, false);
}

bool guest_write(uint64_t address, const void *from, size_t size)
{
    return move(address, (void *)from, size, true);
}

void *memory_for_dma(uint32_t address)
{
    uint64_t host = through_a20(address) == address ? nested_translate(&nested, address) : address;

    return host >= FOUR_GIB ? NULL : (void *)host;
}
