"""The time and memory of `siu-verify readings` on generated logs, up to the Intel lab's size."""

import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

LINES, MOTES = 2_300_000, 54
SECONDS, BYTES, GROWTH = 15, 10**9, 1.3

LAYOUTS = {
    "as the Intel lab's: 8 columns, blanks, no two times alike": (
        "",
        "{when:%Y-%m-%d %H:%M:%S.%f} {epoch} {mote} {value:.4f} 37.0933 45.08 2.69964\n",
        "--time 1,2 --sensor 4 --values 5 --interval 31",
    ),
    "CSV with quotes and zones": (
        '"time","mote","T"\n',
        '"{when:%Y-%m-%dT%H:%M:%S.%f}+01:00","{mote}",{value!r}\n',
        "--sensor mote --interval 31",
    ),
    "CSV with numbers for times": ("t,mote,T\n", "{epoch},{mote},{value:.2f}\n", "--sensor mote"),
}


def generate(path: Path, lines: int, header: str, line: str) -> None:
    rng, start = np.random.default_rng(0), datetime(2004, 2, 28)
    with path.open("w") as file:
        file.write(header)
        for epoch in range(lines // MOTES):
            draws = zip(rng.random(MOTES).tolist(), rng.normal(20, 2, MOTES).tolist(), strict=True)
            for mote, (late, value) in enumerate(draws, 1):
                when = start + timedelta(seconds=31 * epoch + late)
                file.write(line.format(when=when, epoch=epoch, mote=mote, value=value))


def measure(path: Path, options: str, lines: int) -> tuple[float, int]:
    """The whole command's seconds and peak bytes."""
    command = [sys.executable, "-m", "siu_verify", "readings", str(path), "--json"]
    began = time.perf_counter()
    with subprocess.Popen([*command, *options.split()], stdout=subprocess.PIPE) as process:
        found = json.load(process.stdout)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    assert (found["rows"], found["sensors"], found["missing"]) == (lines // MOTES, MOTES, 0)
    return time.perf_counter() - began, peak


def main() -> int:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for name, (header, line, options) in LAYOUTS.items():
            path, found = Path(folder, "log.txt"), []
            for lines in (LINES // 4, LINES):
                generate(path, lines, header, line)
                found.append(measure(path, options, lines))
            (quarter, _), (seconds, peak) = found
            print(
                f"{name}: {path.stat().st_size / 1e6:.0f} MB in {seconds:.1f} s and "
                f"{peak / 1e6:.0f} MB; {seconds / quarter:.1f} times as long as a quarter of it"
            )
            met &= seconds <= SECONDS and peak <= BYTES and seconds <= 4 * GROWTH * quarter
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
