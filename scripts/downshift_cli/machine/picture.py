"""Screenshots: from QEMU's PPM to PNG."""

import struct
import zlib
from dataclasses import dataclass

PIXEL_SIZE = 3
PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
PNG_DEPTH = 8
PNG_TRUE_COLOUR = 2
PNG_NO_FILTER = b"\0"


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


@dataclass
class Picture:
    width: int
    height: int
    rgb: bytes

    @classmethod
    def from_ppm(cls, ppm: bytes) -> "Picture":
        _magic, size, _depth, rgb = ppm.split(b"\n", 3)
        width, height = map(int, size.split())
        return cls(width, height, rgb)

    def row(self, y: int) -> bytes:
        return self.rgb[y * self.width * PIXEL_SIZE:(y + 1) * self.width * PIXEL_SIZE]

    def pixel(self, x: int, y: int) -> tuple[int, ...]:
        start = (y * self.width + x) * PIXEL_SIZE
        return tuple(self.rgb[start:start + PIXEL_SIZE])

    def png(self) -> bytes:
        header = struct.pack(">IIBB3x", self.width, self.height, PNG_DEPTH, PNG_TRUE_COLOUR)
        rows = b"".join(PNG_NO_FILTER + self.row(y) for y in range(self.height))
        return (PNG_SIGNATURE + _chunk(b"IHDR", header) + _chunk(b"IDAT", zlib.compress(rows))
                + _chunk(b"IEND", b""))
