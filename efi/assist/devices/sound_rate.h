#pragma once

#define SOUND_RATE 48000 /* frames a second, for every model that makes a sound */
