"""Solves y' = x - y on grossone_axi under cocotbext-axi's master. `scripts/test-tools cocotb` runs it."""

import json
import math
import random
import struct
import sys
from collections import Counter
from pathlib import Path

import cocotb
from axi_host import MAP, Host, Image
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.runner import get_results, get_runner
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp


def pauses():
    """Mostly short stalls, with a long one now and then."""
    while True:
        yield from [False] * random.randint(1, 8)
        yield from [True] * (12 if random.random() < 0.02 else random.randint(1, 2))


async def start(dut):
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    dut.aresetn.value = 0
    await ClockCycles(dut.aclk, 2)
    master = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.aclk)
    writer, reader = master.write_if, master.read_if
    for side in writer, reader:
        side.log.setLevel("WARNING")
    for channel in writer.aw_channel, writer.w_channel, writer.b_channel, reader.ar_channel, reader.r_channel:
        channel.set_pause_generator(pauses())
    await RisingEdge(dut.aclk)
    dut.aresetn.value = 1
    return Host(master, dut.irq)


async def keep_reading(dut, host, seen):
    """Reads registers whose values are known, and an address that has none, whatever else goes on."""
    known = {
        "id": MAP["DEVICE_ID"],
        "digit_bits": int(dut.DigitBits.value),
        "length": int(dut.Length.value),
        "program_words": int(dut.ProgramWords.value),
        "cycle_limit_high": 2**32 - 1,
    }
    while True:
        register, value = random.choice(list(known.items()))
        beside_write = not host.master.write_if.idle()
        assert await host.read(register) == value, register
        seen["reads beside a write"] += beside_write
        if random.random() < 0.1:
            assert (await host.master.read(0x80, 4)).resp == AxiResp.SLVERR
            seen["refused reads"] += 1


async def keep_writing(host, seen):
    """Makes writes that must be refused and change nothing: to `id`, and to half of `value_low`."""
    while True:
        register, size = random.choice([("REGISTER_ID", 4), ("REGISTER_VALUE_LOW", 2)])
        assert (await host.master.write(MAP[register], random.randbytes(size))).resp == AxiResp.SLVERR
        seen["refused writes"] += 1
        await ClockCycles(host.master.write_if.clock, random.randint(1, 100))


def values(entries):
    """The binary64 values of records that have at most one term."""
    digit = "0" * 16
    for kind, *fields in map(str.split, entries):
        if kind == "term":
            assert fields[0] == "0"
            digit = fields[1]
        else:
            assert kind == "end"
            yield struct.unpack(">d", bytes.fromhex(digit))[0]
            digit = "0" * 16


@cocotb.test(timeout_time=5, timeout_unit="ms")
async def solves_an_ode(dut):
    host = await start(dut)
    await host.interrupt()
    seen = Counter()
    cocotb.start_soon(keep_reading(dut, host, seen))
    cocotb.start_soon(keep_writing(host, seen))
    await host.load(Image(Path("ode.img")))
    entries = await host.run()

    numbers = list(values(entries))
    assert numbers[::2] == [i / 16 for i in range(17)]
    for x, y in zip(numbers[::2], numbers[1::2], strict=True):
        assert abs(y - (x - 1 + 2 * math.exp(-x))) < 1e-14
    assert entries == Path("ode.txt").read_text().splitlines()
    assert len(entries) > int(dut.QueueEntries.value), "the core should have waited for room"
    assert await host.counter("cycles") == json.loads(Path("ode.json").read_text())["cycles"]
    cocotb.log.info("%s", dict(seen))
    assert len(seen) == 3 and min(seen.values()) > 100


if __name__ == "__main__":
    # The arguments are the sources and PARAMETER=VALUE. The working folder holds the files ode.*.
    runner = get_runner("icarus")
    runner.build(
        sources=[word for word in sys.argv[1:] if word.endswith(".sv")],
        parameters=dict(word.split("=") for word in sys.argv[1:] if not word.endswith(".sv")),
        hdl_toplevel="grossone_axi",
        timescale=("1ns", "1ns"),
        always=True,
    )
    results = runner.test(test_module="axi_test", hdl_toplevel="grossone_axi", test_dir=Path.cwd())
    sys.exit(get_results(results) != (1, 0))
