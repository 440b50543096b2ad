"""Whoever writes, and whenever the payload takes a controller over, no disk is damaged.

For a long run: DOWNSHIFT_DISK_SEEDS=50 make boot-tests PYTEST_OPTIONS="-k seeded -s"
"""

import os
import random
import re

import pytest

from harness import Session
from harness.buses import BUSES, SECTORS, Disk, OwnDriver
from harness.disks import SECTOR
from harness.drivers.ata import TaskFile
from harness.remote import BUFFER, READ, WRITE, remote_machine, remote_program
from harness.staging import staged_stick

SEEDS = int(os.environ.get("DOWNSHIFT_DISK_SEEDS", 1))
STEPS_PER_DISK = 24
NOT_READY = 0x80
# Few enough that the ways in meet on them.
HOT_SECTORS = [*range(1, 9), SECTORS - 1]
# A real IDE controller leaves the stand-in four places, and there are eight otherwise.
MACHINES = {"new": ["ahci", "nvme", "virtio", "old-virtio", "scsi", "ehci", "usb3"],
            "odd": ["ide", "sd", "raid"]}
assert sorted(sum(MACHINES.values(), [])) == sorted(BUSES)


class Run:
    """Each disk is the firmware's at first. Then it is taken over, or else it is unplugged."""

    def __init__(self, pc, disks, chance):
        self.pc, self.disks, self.chance = pc, disks, chance
        self.own, self.unplugged, self.lost = {}, set(), set()
        self.strangers = []
        self.counts = dict.fromkeys(("acknowledged", "refused", "takeovers", "unplugs"), 0)
        pc.session.wait_for("keeping boot services")
        pc.session.wait_for("clock: ")
        places = re.findall(r"drive (\w+)h is ATA device (\d) at (\w+)h", pc.session.output)
        self.stand_ins = {disks[int(drive, 16) - 0x80]: TaskFile(pc, int(port, 16), int(device))
                          for drive, device, port in places}

    def _write(self, disk, write):
        sector, fill = self.chance.choice(HOT_SECTORS), self.chance.randrange(1, 0xe0)
        if worked := write(sector, fill):
            disk.note_write(sector, fill)
        self.counts["acknowledged" if worked else "refused"] += 1
        return worked

    def _int13(self, disk, function, sector):
        status = self.pc.transfer(function, 0x80 + self.disks.index(disk), sector).ah
        assert status == NOT_READY or disk not in self.lost
        return not status

    def write_by_int13(self, disk):
        def write(sector, fill):
            self.pc.fill(BUFFER, SECTOR, fill)
            return self._int13(disk, WRITE, sector)

        assert self._write(disk, write) == self._is_the_firmwares(disk), disk.kind

    def write_by_stand_in(self, disk):
        assert self._write(disk, self.stand_ins[disk].write) == self._is_the_firmwares(disk)

    def write_by_own_driver(self, disk):
        assert self._write(disk, self.own[disk].write), disk.kind

    def _read(self, disk, read):
        sector = self.chance.choice(HOT_SECTORS)
        assert read(sector) == self._is_the_firmwares(disk), disk.kind
        if self._is_the_firmwares(disk):
            assert self.pc.read(BUFFER, 16) == disk.content[sector * SECTOR:][:16]

    def read_by_int13(self, disk):
        self._read(disk, lambda sector: self._int13(disk, READ, sector))

    def read_by_stand_in(self, disk):
        self._read(disk, self.stand_ins[disk].read)

    def _is_the_firmwares(self, disk):
        return disk not in self.lost | self.unplugged

    def take_over(self, disk):
        self.own[disk] = OwnDriver(self.pc, disk)
        self.lost |= {each for each in self.disks if each.bus.name == disk.bus.name}
        self.counts["takeovers"] += 1
        self.write_by_own_driver(disk)

    def unplug(self, disk):
        session = self.pc.session
        if disk.bus.name == "USB":
            session.qmp.execute("device_del", {"id": f"{disk.kind}-disk"})
            # Until the firmware has seen it, QEMU leaves a transfer unanswered for a long time.
            self.pc.call(0x15, ah=0x86, cx=5)
            self._plug_a_stranger(disk)
        elif disk.kind == "sd":
            session.monitor("eject -f sd")
        else:
            session.monitor(f"drive_del {disk.kind}")
        self.unplugged.add(disk)
        self.counts["unplugs"] += 1

    def _plug_a_stranger(self, disk):
        name = f"stranger-{disk.kind}"
        self.strangers.append(path := disk.path.with_stem(name))
        path.write_bytes(bytes(SECTORS * SECTOR))
        self.pc.session.monitor(f"drive_add 0 if=none,id={name},format=raw,file={path}")
        self.pc.session.monitor(f"device_add {disk.bus.disk},drive={name}")

    def step(self, disk):
        ways = [self.write_by_int13, self.write_by_int13, self.read_by_int13]
        ways += [self.write_by_stand_in, self.read_by_stand_in] * (disk in self.stand_ins)
        ways += [self.write_by_own_driver] * 3 * (disk in self.own)
        self.chance.choice(ways)(disk)

    def play(self, ends):
        """`ends` gives each disk's fate, which comes after a few steps and before a few more."""
        scripts = {}
        for disk in self.disks:
            scripts[disk] = [self.step] * STEPS_PER_DISK
            scripts[disk].insert(self.chance.randrange(6, STEPS_PER_DISK - 6), ends(disk))
        turns = [disk for disk, script in scripts.items() for _ in script]
        self.chance.shuffle(turns)
        for disk in turns:
            scripts[disk].pop(0)(disk)


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize("assist, unplugs", [("no", 0), ("yes", 0), ("yes", 0.7)])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_seeded_mix_of_writers(tmp_path, machine, assist, unplugs, seed):
    chance = random.Random(f"{machine} {assist} {unplugs} {seed}")
    disks = [Disk(tmp_path, bus) for bus in MACHINES[machine]]
    stick = staged_stick(tmp_path, "sd raid", remote_program(), "--set", f"assist={assist}",
                         "--set", "verbose=yes", *sum((disk.setting() for disk in disks), []))
    devices = ["-cpu", "max", *sum((disk.qemu() for disk in disks), [])]
    with remote_machine(lambda qemu: Session(stick, qemu=devices + qemu)) as pc:
        run = Run(pc, disks, chance)
        assert len(run.stand_ins) == (len(disks) if assist == "yes" else 0)
        run.play(lambda _: run.unplug if chance.random() < unplugs else run.take_over)
        for disk in run.lost:
            run.read_by_int13(disk)
            if disk in run.stand_ins:
                assert not run.stand_ins[disk].identify()
        for disk in run.lost & set(run.stand_ins):
            assert not run.stand_ins[disk].is_there_after_a_reset()
        pc.start_call(0x15, ax=0x5307, bx=1, cx=3)
        assert pc.session.wait_for_event("SHUTDOWN")["reason"] == "guest-shutdown"

    assert {disk.kind: disk.wrong_sectors() for disk in disks if disk.wrong_sectors()} == {}
    assert not any(any(path.read_bytes()) for path in run.strangers)
    lines = re.findall(r"^downshift: the payload has taken over (.*), so the drives on it are not "
                       r"ready$", pc.session.output, re.M)
    assert sorted(lines) == sorted({disk.bus.name for disk in run.lost})
    assert "FAIL" not in pc.session.output
    print("counts:", run.counts)
