"""Finds a BIOS's tables as a kernel would."""

import struct

MP_CPU, MP_BUS, MP_IO_INTERRUPT = 0, 1, 3


def scan(memory, signature, size):
    """The one record that starts on a paragraph with the signature. Its checksum must hold."""
    [start] = [at for at in range(0, len(memory), 16) if memory.startswith(signature, at)]
    assert sum(memory[start:start + size]) % 256 == 0
    return memory[start:start + size]


def _mp_table(session, memory):
    address = struct.unpack_from("<I", scan(memory, b"_MP_", 16), 4)[0]
    size = struct.unpack("<H", session.memory(address + 4, 2))[0]
    entries = scan(session.memory(address, size), b"PCMP", size)[44:]
    while entries:
        yield entries[:8]
        entries = entries[20 if entries[0] == MP_CPU else 8:]


def _mp_interrupts(entries, kind):
    buses = [entry[1] for entry in entries if entry[0] == MP_BUS and entry[2:5] == kind]
    return [entry for entry in entries if entry[0] == MP_IO_INTERRUPT and entry[4] in buses]


def mp_entries(session, memory):
    """[(APIC ID, flags)] and {IRQ: pin}, from the MP table whose pointer is in `memory`."""
    entries = list(_mp_table(session, memory))
    return ([(entry[1], entry[3]) for entry in entries if entry[0] == MP_CPU],
            {entry[5]: entry[7] for entry in _mp_interrupts(entries, b"ISA")})


def mp_routes(session, memory):
    """{(the bus above the device, the card's pin): the I/O APIC's pin}"""
    return {(entry[4] << 5 | entry[5] >> 2, entry[5] & 3): entry[7]
            for entry in _mp_interrupts(list(_mp_table(session, memory)), b"PCI")}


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
