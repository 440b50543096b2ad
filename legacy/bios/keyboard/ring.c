/* The ring of keys in the BDA. */
#include "frame/far.h"
#include "frame/service.h"
#include "keyboard/keyboard.h"

static uint16_t slot_after(uint16_t slot)
{
    slot += sizeof(uint16_t);
    return slot < bda.keys_end ? slot : bda.keys_start;
}

bool keyboard_has_room(void)
{
    return slot_after(bda.key_tail) != bda.key_head;
}

bool keyboard_store(uint16_t key)
{
    if (!keyboard_has_room())
        return false;
    far_write16(BDA_SEGMENT, bda.key_tail, key);
    bda.key_tail = slot_after(bda.key_tail);
    return true;
}

void keyboard_drop_first(void)
{
    bda.key_head = slot_after(bda.key_head);
}
