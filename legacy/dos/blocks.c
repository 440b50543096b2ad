/* int 21h's memory calls, on a chain of control blocks laid out as DOS's are. */
#include "dos.h"
#include "frame/far.h"
#include "layout.h"

enum function {
    ALLOCATE = 0x48,
    FREE = 0x49,
    RESIZE = 0x4a,
};

#define MORE_FOLLOW 'M'
#define LAST_BLOCK  'Z'
#define NO_OWNER    0

/* The paragraph before each block. */
struct __attribute__((packed)) control_block {
    char mark;
    uint16_t owner;
    uint16_t paragraphs;
};

static struct control_block load(uint16_t segment)
{
    struct control_block block;

    far_read(&block, segment, 0, sizeof(block));
    return block;
}

static void store(uint16_t segment, struct control_block block)
{
    far_write(segment, 0, &block, sizeof(block));
}

static bool is_block(struct control_block block)
{
    return block.mark == MORE_FOLLOW || block.mark == LAST_BLOCK;
}

void blocks_init(uint16_t end_segment)
{
    store(FIRST_BLOCK_SEGMENT,
          (struct control_block){MORE_FOLLOW, DOS_PROGRAM_SEGMENT, ENVIRONMENT_PARAGRAPHS});
    store(DOS_PROGRAM_SEGMENT - 1, (struct control_block){LAST_BLOCK, DOS_PROGRAM_SEGMENT,
                                                          end_segment - DOS_PROGRAM_SEGMENT});
}

/* The block at a segment as it would be with the free ones after it. */
static struct control_block grown(uint16_t segment)
{
    struct control_block block = load(segment);

    while (block.mark == MORE_FOLLOW) {
        struct control_block next = load(segment + 1 + block.paragraphs);
        if (!is_block(next) || next.owner != NO_OWNER)
            break;
        block.mark = next.mark;
        block.paragraphs += 1 + next.paragraphs;
    }
    return block;
}

/* Gives the program the start of a block, and frees the rest. */
static void take(uint16_t segment, struct control_block block, uint16_t paragraphs)
{
    if (paragraphs < block.paragraphs) {
        store(segment + 1 + paragraphs,
              (struct control_block){block.mark, NO_OWNER, block.paragraphs - paragraphs - 1});
        block.mark = MORE_FOLLOW;
    }
    store(segment, (struct control_block){block.mark, DOS_PROGRAM_SEGMENT, paragraphs});
}

static void allocate(struct regs *regs)
{
    uint16_t largest = 0;

    for (uint32_t segment = FIRST_BLOCK_SEGMENT; segment <= UINT16_MAX;) {
        struct control_block block = load(segment);

        if (!is_block(block))
            break;
        if (block.owner == NO_OWNER) {
            block = grown(segment);
            if (block.paragraphs >= regs->bx) {
                take(segment, block, regs->bx);
                regs->ax = segment + 1;
                return;
            }
            largest = block.paragraphs > largest ? block.paragraphs : largest;
        }
        if (block.mark == LAST_BLOCK) {
            regs->bx = largest;
            dos_fail(regs, DOS_OUT_OF_MEMORY);
            return;
        }
        segment += 1 + block.paragraphs;
    }
    dos_fail(regs, DOS_BLOCKS_DESTROYED);
}

static void resize(struct regs *regs, uint16_t segment)
{
    struct control_block block = grown(segment);

    if (regs->bx <= block.paragraphs) {
        take(segment, block, regs->bx);
        return;
    }
    regs->bx = block.paragraphs;
    dos_fail(regs, DOS_OUT_OF_MEMORY);
}

bool blocks_service(struct regs *regs)
{
    uint16_t segment = regs->es - 1;

    if (regs->ah < ALLOCATE || regs->ah > RESIZE)
        return false;
    set_carry(regs, false);
    if (regs->ah == ALLOCATE)
        allocate(regs);
    else if (!is_block(load(segment)))
        dos_fail(regs, DOS_INVALID_BLOCK);
    else if (regs->ah == FREE)
        far_write16(segment, offsetof(struct control_block, owner), NO_OWNER);
    else
        resize(regs, segment);
    return true;
}
