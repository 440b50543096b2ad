/* The 8042's part of the board. */
#pragma once

#include "assist/board/board.h"

extern const struct part keyboard_part;
