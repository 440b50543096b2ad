"""Finds a BIOS's tables as a kernel would."""

import struct

MP_CPU, MP_IO_INTERRUPT = 0, 3


def scan(memory, signature, size):
    """The one record that starts on a paragraph with the signature. Its checksum must hold."""
    [start] = [at for at in range(0, len(memory), 16) if memory.startswith(signature, at)]
    assert sum(memory[start:start + size]) % 256 == 0
    return memory[start:start + size]


def mp_entries(session, memory):
    """[(APIC ID, flags)] and {IRQ: pin}, from the MP table whose pointer is in `memory`."""
    address = struct.unpack_from("<I", scan(memory, b"_MP_", 16), 4)[0]
    size = struct.unpack("<H", session.memory(address + 4, 2))[0]
    entries = scan(session.memory(address, size), b"PCMP", size)[44:]
    cpus, pins = [], {}
    while entries:
        if entries[0] == MP_CPU:
            cpus.append((entries[1], entries[3]))
        if entries[0] == MP_IO_INTERRUPT:
            pins[entries[5]] = entries[7]
        entries = entries[20 if entries[0] == MP_CPU else 8:]
    return cpus, pins
