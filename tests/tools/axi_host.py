"""A host for the core in cocotb: it loads a program image and runs it through an AxiLiteMaster."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

from cocotb.handle import LogicObject
from cocotb.triggers import RisingEdge
from cocotbext.axi import AxiLiteMaster, AxiResp

HEADER = Path(__file__).parents[2] / "rtl" / "grossone_registers.h"
# The numbers of the register map, such as MAP["REGISTER_PC"].
MAP = {
    name: int(value, 0)
    for name, value in re.findall(r"#define GROSSONE_(\w+) +(\w+)u$", HEADER.read_text(), re.M)
}


@dataclass
class Record:
    """The fields are little-endian bytes, as both the image and the bus carry them."""

    horizon: bytes
    terms: list[tuple[bytes, bytes]]  # a digit and its power


class Image:
    """The parts of a program image that the core needs. docs/command-line.md gives the format."""

    def __init__(self, path: Path) -> None:
        take = io.BytesIO(path.read_bytes()).read

        def number(size: int = 4) -> int:
            return int.from_bytes(take(size), "little")

        if take(8) != b"\x7fGRS\r\n\x1a\n" or number() != 1:
            raise ValueError(f"{path} is not a program image of version 1")
        self.digit_bits, self.length, self.entry = number(1), number(1), number()
        self.code = [take(8) for _ in range(number())]
        self.records = [
            Record(take(8), [(take(self.digit_bits // 8), take(8)) for _ in range(number())])
            for _ in range(number())
        ]
        self.words = [take(8) for _ in range(number())]


class Host:
    """Registers and commands go by their names in docs/registers.md."""

    def __init__(self, master: AxiLiteMaster, irq: LogicObject) -> None:
        self.master = master
        self.irq = irq

    async def read(self, register: str, size: int = 4, signed: bool = False) -> int:
        answer = await self.master.read(MAP[f"REGISTER_{register.upper()}"], size)
        if answer.resp != AxiResp.OKAY:
            raise RuntimeError(f"the core refused a read of {register}")
        return int.from_bytes(answer.data, "little", signed=signed)

    async def write(self, register: str, data: int | bytes) -> None:
        """Bytes past the fourth go to the registers that follow, in overlapping transfers."""
        payload = data.to_bytes(4, "little") if isinstance(data, int) else data
        answer = await self.master.write(MAP[f"REGISTER_{register.upper()}"], payload)
        if answer.resp != AxiResp.OKAY:
            raise RuntimeError(f"the core refused a write of {data!r} to {register}")

    async def command(self, name: str) -> None:
        await self.write("command", MAP[f"COMMAND_{name.upper()}"])

    async def interrupt(self) -> None:
        if self.irq.value != 1:
            await RisingEdge(self.irq)

    async def load(self, image: Image) -> None:
        """The core must have just been reset."""
        await self.interrupt()
        if (image.digit_bits, image.length) != (await self.read("digit_bits"), await self.read("length")):
            raise ValueError("the image is for another machine")
        for instruction in image.code:
            await self.write("value_low", instruction)
            await self.command("write_program")
        for address, record in enumerate(image.records):
            await self.write("address", MAP["FIRST_MEMORY_SLOT"] + address)
            await self.write("value_low", record.horizon)
            await self.command("begin_record")
            for digit, power in record.terms:
                await self.write("value_low", power + digit)
                await self.command("append_term")
        for address, word in enumerate(image.words):
            await self.write("address", address)
            await self.write("value_low", word)
            await self.command("write_word")
        await self.write("pc", image.entry)

    async def pop(self, digit_bits: int) -> str:
        """The oldest entry of the output queue, as `grossone run --raw` prints it."""
        await self.command("pop_output")
        kind = await self.read("output_kind")
        value = await self.read("value_low", 8, signed=True)
        if kind == MAP["OUTPUT_TERM"]:
            return f"term {value} {await self.read('digit0', digit_bits // 8):0{digit_bits // 4}x}"
        return {MAP["OUTPUT_INTEGER"]: f"integer {value}", MAP["OUTPUT_END"]: f"end {value}"}[kind]

    async def run(self) -> list[str]:
        """Runs until the program halts, and returns what it has output."""
        digit_bits = await self.read("digit_bits")
        entries = []
        state = MAP["STATE_RUNNING"]
        await self.write("control", MAP["CONTROL_START"])
        while state == MAP["STATE_RUNNING"]:
            await self.interrupt()
            # The state is read first, so that nothing can be queued after the last pop.
            state = await self.read("state")
            for _ in range(await self.read("output_count")):
                entries.append(await self.pop(digit_bits))
        if state != MAP["STATE_HALTED"]:
            raise RuntimeError(f"the program stopped with trap cause {await self.read('trap_cause')}")
        return entries

    async def counter(self, name: str) -> int:
        await self.write("address", MAP[f"COUNTER_{name.upper()}"])
        await self.command("read_counter")
        return await self.read("value_low", 8)
