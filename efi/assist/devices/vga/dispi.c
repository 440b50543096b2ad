#include "assist/devices/vga/dispi.h"

#include "numbers.h"
#include "text/bytes.h"

#define FIRST_WIDTH  640
#define FIRST_HEIGHT 480
#define DEEPEST      32

static uint32_t pixel_size(const struct vga *vga)
{
    return (vga->dispi[DISPI_DEPTH] + BYTE_BITS - 1) / BYTE_BITS;
}

static uint32_t pitch_of(const struct vga *vga)
{
    return greater(vga->dispi[DISPI_WIDTH], vga->dispi[DISPI_VIRTUAL_WIDTH]) * pixel_size(vga);
}

void dispi_reset(struct vga *vga)
{
    vga->dispi[DISPI_ID] = DISPI_ID_LATEST;
    vga->dispi[DISPI_WIDTH] = lesser(FIRST_WIDTH, vga->setup.max_width);
    vga->dispi[DISPI_HEIGHT] = lesser(FIRST_HEIGHT, vga->setup.max_height);
    vga->dispi[DISPI_DEPTH] = BYTE_BITS;
}

uint16_t vga_dispi_read(const struct vga *vga, uint16_t port)
{
    bool wants_limit = vga->dispi[DISPI_ENABLE] & DISPI_GET_LIMITS;
    uint16_t index = vga->dispi_index;
    uint16_t value = index < COUNT_OF(vga->dispi) ? vga->dispi[index] : 0;

    if (port == DISPI_INDEX)
        return index;
    switch (index) {
    case DISPI_WIDTH:
        return wants_limit ? vga->setup.max_width : value;
    case DISPI_HEIGHT:
        return wants_limit ? vga->setup.max_height : value;
    case DISPI_DEPTH:
        return wants_limit ? DEEPEST : value;
    case DISPI_VIRTUAL_WIDTH:
        return pitch_of(vga) / pixel_size(vga);
    case DISPI_VIRTUAL_HEIGHT:
        return lesser(vga->setup.linear_size / pitch_of(vga), UINT16_MAX);
    case DISPI_MEMORY_BANKS:
        return vga->setup.linear_size / DISPI_BANK_SIZE;
    default:
        return value;
    }
}

static bool accepts(const struct vga *vga, uint16_t index, uint16_t value)
{
    switch (index) {
    case DISPI_ID:
        return value >= DISPI_ID_FAMILY && value <= DISPI_ID_LATEST;
    case DISPI_WIDTH:
        return value && value <= vga->setup.max_width;
    case DISPI_HEIGHT:
        return value && value <= vga->setup.max_height;
    case DISPI_DEPTH:
        return value == 8 || value == 15 || value == 16 || value == 24 || value == DEEPEST;
    case DISPI_BANK:
        return value < vga->setup.linear_size / DISPI_BANK_SIZE;
    default:
        return index < COUNT_OF(vga->dispi);
    }
}

static void switch_on(struct vga *vga, uint16_t flags)
{
    vga->dispi[DISPI_VIRTUAL_WIDTH] = vga->dispi[DISPI_X_OFFSET] = vga->dispi[DISPI_Y_OFFSET] = 0;
    if (!(flags & DISPI_NO_CLEAR))
        memset(vga->setup.linear, 0,
               lesser((uint64_t)pitch_of(vga) * vga->dispi[DISPI_HEIGHT], vga->setup.linear_size));
}

void vga_dispi_write(struct vga *vga, uint16_t port, uint16_t value)
{
    uint16_t index = vga->dispi_index;

    if (port == DISPI_INDEX) {
        vga->dispi_index = value;
    } else if (accepts(vga, index, value)) {
        if (index == DISPI_ENABLE && value & DISPI_ENABLED && !dispi_is_on(vga))
            switch_on(vga, value);
        vga->dispi[index] = value;
    }
}

void dispi_describe(const struct vga *vga, struct frame *frame)
{
    uint32_t size = pixel_size(vga);

    frame->geometry = (struct geometry){
        .kind = size == 1 ? FRAME_INDEXED : FRAME_DIRECT,
        .width = vga->dispi[DISPI_WIDTH],
        .height = vga->dispi[DISPI_HEIGHT],
        .keeps_shape = true,
        .step = size == 1 ? VGA_PLANES : size,
        .depth = vga->dispi[DISPI_DEPTH],
        .row_height = 1,
        .split_line = NOWHERE,
    };
    frame->memory = vga->setup.linear;
    frame->size = vga->setup.linear_size;
    frame->pitch = pitch_of(vga);
    frame->start = vga->dispi[DISPI_Y_OFFSET] * frame->pitch + vga->dispi[DISPI_X_OFFSET] * size;
}
