/* The assist's memory, and the choice of its stand-ins. */
#include <x86/registers.h>

#include "assist/assist.h"
#include "assist/board/board.h"
#include "assist/board/memory.h"
#include "assist/board/ports.h"
#include "assist/guest.h"
#include "loader/assist/assist.h"
#include "loader/assist/stand_ins.h"
#include "loader/firmware/allocate.h"
#include "memory/table_shape.h"
#include "resident/notices.h"
#include "text/bytes.h"
#include "text/list.h"
#include "uefi/firmware.h"

/* Besides a table for each GiB of RAM: for devices' addresses, and for pages that differ. */
#define SPARE_TABLES 128
#define LIST_ROOM    200

static bool has_hidden_all;

static void *allocate_zeros(size_t size)
{
    void *memory = allocate_private(size);

    return memory ? memset(memory, 0, size) : NULL;
}

static bool make_nested_tables(const struct memory_map *map)
{
    uint64_t size = 0;

    for (size_t i = 0; i < map->count; i++)
        if (map->ranges[i].use <= MEMORY_BOOT_SERVICES)
            size += map->ranges[i].end - map->ranges[i].start;

    unsigned count = size / size_at(GIBIBYTES) + SPARE_TABLES;
    void *pages = allocate_private(count * PAGE_SIZE);
    return pages && memory_start(vendor, pages, count);
}

static void announce_stand_ins(const struct description *description)
{
    static const char *const names[STAND_IN_COUNT] = {
        [STAND_IN_VGA] = "a VGA",
        [STAND_IN_8259S] = "the 8259s",
        [STAND_IN_8042] = "an 8042",
        [STAND_IN_PIT] = "a PIT",
        [STAND_IN_IDE] = "an IDE controller",
        [STAND_IN_FLOPPY] = "a floppy controller",
        [STAND_IN_ROM_AREA] = "the ROM area",
        [STAND_IN_HOLES] = "the holes in conventional memory",
    };
    struct word_list list = {0};
    char text[LIST_ROOM];

    for (size_t i = 0; i < STAND_IN_COUNT; i++)
        if (description->stands_in[i] && names[i])
            list_add(&list, names[i]);
    announce("assist: %s stands in for %s", vendor->name,
             list_text(&list, " and ", text, sizeof(text)));
}

bool assist_prepare(struct plan *plan, struct problem *problem)
{
    if (!plan->is_assisted) {
        hint_at_controllers(plan);
        return true;
    }

    /* The parts probe ports, and no driver's timer event may come between two of them. */
    EFI_TPL level = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    size_t board_size = board_choose(plan);
    boot_services->RestoreTPL(level);

    void *board = allocate_private(board_size);
    struct port_map *ports = allocate_zeros(sizeof(*ports));
    if (!board || !ports || !(assist_controls.vendors_own = allocate_zeros(vendor->memory_size)) ||
        !make_nested_tables(&plan->snapshot.map))
        return refuse(problem, "no memory left below 4 GiB for the assist; try assist = no");
    board_take_memory(board);
    ports_start(ports);
    assist_controls.port_bitmap = ports->bitmap;
    memory_describe(&assist_controls);
    announce_stand_ins(&plan->description);
    return true;
}

static void hide(uint64_t start, uint64_t end)
{
    has_hidden_all &= memory_hide(start, end);
}

bool assist_hide_host(const struct plan *plan, struct problem *problem)
{
    uint64_t image = (uintptr_t)loaded_image->ImageBase;

    if (!plan->is_assisted)
        return true;
    has_hidden_all = true;
    hide(image, image + loaded_image->ImageSize);
    for_each_private(hide);
    return has_hidden_all || refuse(problem, "the assist is out of page tables; try assist = no");
}
