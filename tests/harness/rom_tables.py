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


def acpi_tables(session, memory, wide):
    """Those of the XSDT or the RSDT, and the DSDT: {signature: [table]}. Checksums must hold."""
    def table_at(address):
        table = session.memory(address, struct.unpack("<I", session.memory(address + 4, 4))[0])
        assert sum(table) % 256 == 0, table[:4]
        return table

    pointer, kind = scan(memory, b"RSD PTR ", 36), "<Q" if wide else "<I"
    root = table_at(struct.unpack_from(kind, pointer, 24 if wide else 16)[0])
    tables = {}
    for address, in struct.iter_unpack(kind, root[36:]):
        tables.setdefault((table := table_at(address))[:4], []).append(table)
    return tables | {b"DSDT": [table_at(struct.unpack_from("<I", tables[b"FACP"][0], 40)[0])]}


def madt_cpus(madt):
    entries, ids = madt[44:], []
    while entries:
        ids += [entries[3]] * (entries[0] == 0)
        entries = entries[entries[1]:]
    return ids
