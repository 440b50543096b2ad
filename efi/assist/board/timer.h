/* The 8254's part of the board. */
#pragma once

#include "assist/board/board.h"

extern const struct part timer_part;
