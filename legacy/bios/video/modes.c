#include "video/modes.h"

#include "frame/service.h"

static const struct mode modes[] = {
    [0x00] = {MODEL_TEXT, 4, 40, 16, 400},   [0x01] = {MODEL_TEXT, 4, 40, 16, 400},
    [0x02] = {MODEL_TEXT, 4, 80, 16, 400},   [0x03] = {MODEL_TEXT, 4, 80, 16, 400},
    [0x04] = {MODEL_CGA, 2, 40, 8, 200},     [0x05] = {MODEL_CGA, 2, 40, 8, 200},
    [0x06] = {MODEL_CGA, 1, 80, 8, 200},     [0x07] = {MODEL_TEXT, 1, 80, 16, 400},
    [0x0d] = {MODEL_PLANAR, 4, 40, 8, 200},  [0x0e] = {MODEL_PLANAR, 4, 80, 8, 200},
    [0x0f] = {MODEL_PLANAR, 1, 80, 14, 350}, [0x10] = {MODEL_PLANAR, 4, 80, 14, 350},
    [0x11] = {MODEL_PLANAR, 1, 80, 16, 480}, [0x12] = {MODEL_PLANAR, 4, 80, 16, 480},
    [0x13] = {MODEL_PACKED, 8, 40, 8, 200},
};

#define NO_MODE (MODE_MONO_TEXT + 1)

const struct mode *mode_of(uint8_t number)
{
    return &modes[number <= MODE_256_COLOURS ? number : NO_MODE];
}

const struct mode *current_mode(void)
{
    return mode_of(bda.video_mode);
}
