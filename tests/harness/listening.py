"""What a recording holds."""

import array
import cmath
import math
import wave

WINDOW_SECONDS = 0.02
AUDIBLE = 200


def _strength(samples, turn):
    return 2 * abs(sum(sample * cmath.exp(turn * at) for at, sample in enumerate(samples))
                   ) / len(samples)


def seconds_of(path, hz):
    """For how long a tone is heard, and is most of what is heard."""
    with wave.open(str(path)) as file:
        left = array.array("h", file.readframes(file.getnframes()))[::2]
        rate = file.getframerate()
    size, count = int(rate * WINDOW_SECONDS), 0
    for start in range(0, len(left) - size, size):
        window = left[start:start + size]
        if max(window) > AUDIBLE:
            power = sum(sample * sample for sample in window) / size
            count += _strength(window, 2j * math.pi * hz / rate) ** 2 / 2 > power / 2
    return count * WINDOW_SECONDS
