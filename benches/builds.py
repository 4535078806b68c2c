#!/usr/bin/env python3
"""Time `ferrule run` from the sources to the end of the first scan.

Usage: builds.py FERRULE FOLDER...

Each folder holds a program. Three POUs of 20,000 statements are measured too.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 5
STATEMENTS = 20_000
NUMBERS = [f"n{index}" for index in range(300)]
VARIABLES = (
    f"{', '.join(NUMBERS)} : DINT; on : BOOL; i : INT; text : STRING;"
    " row : ARRAY[0..127] OF DINT; timers : ARRAY[0..99] OF TON;"
)
FORMS = [
    *["{a} := {b} + {c} * 3;"] * 8,
    *["IF {b} > {c} THEN {a} := {b} - 1; END_IF"] * 6,
    *["row[{a} AND 63] := row[{b} MOD 64 + 64] / ({c} OR 1);"] * 3,
    *["timers[{k}](IN := on, PT := T#1s, Q => on);"] * 2,
    "text := CONCAT('n=', DINT_TO_STRING({a}));",
    "FOR i := 0 TO 9 DO {a} := {a} + row[i]; END_FOR",
]


def long_pous() -> dict[str, str]:
    """Return the text of each program, by what its long POU is."""
    chance = random.Random(1)

    def statement() -> str:
        a, b, c = chance.sample(NUMBERS, 3)
        return chance.choice(FORMS).format(a=a, b=b, c=c, k=chance.randrange(100))

    lines = [statement() for _ in range(STATEMENTS)]
    body = "\n".join(lines)
    branches = "\n".join(f"{at}: {' '.join(lines[at : at + 10])}" for at in range(0, STATEMENTS, 10))
    return {
        "a program": f"PROGRAM PLC_PRG VAR {VARIABLES} END_VAR\n{body}\nEND_PROGRAM",
        "one CASE": f"PROGRAM PLC_PRG VAR {VARIABLES} END_VAR CASE n0 OF\n{branches}\nEND_CASE END_PROGRAM",
        "a function": f"FUNCTION F VAR {VARIABLES} END_VAR\n{body}\nEND_FUNCTION PROGRAM PLC_PRG F(); END_PROGRAM",
    }


def run(ferrule: str, path: Path) -> tuple[float, float, float]:
    """Return the seconds on the clock, those of CPU time, and the peak memory in MB."""
    start = time.monotonic()
    process = subprocess.Popen([ferrule, "run", str(path)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{path} does not run")
    return time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1.024e-3


def show(name: str, ferrule: str, path: Path) -> None:
    """Print the medians as a row of a table."""
    clock, cpu, memory = map(statistics.median, zip(*(run(ferrule, path) for _ in range(ROUNDS)), strict=True))
    print(f"| {name} | {clock:.2f} s | {cpu:.2f} s | {memory:.0f} MB |")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| | On the clock | CPU | Peak memory |")
    for folder in map(Path, sys.argv[2:]):
        show(folder.name, sys.argv[1], folder)
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in long_pous().items():
            path = Path(scratch) / "long.st"
            path.write_text(text)
            show(f"{STATEMENTS:,} statements in {name}", sys.argv[1], path)


if __name__ == "__main__":
    main()
