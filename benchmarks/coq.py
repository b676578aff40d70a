"""The time and memory of `siu-verify check --coq`.

Run `python benchmarks/coq.py [GRID]`. GRID is a network file, such as the Western US grid. The exit
status is 1 if a certificate is not confirmed as stated, or takes more than its time or 4 GB.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import siu_verify as siu

PAPER = siu.Scenario(siu.generate_network("geometric", 300, 0.13, 2), eta=100, s=0.201)
SAVED = sorted(Path(__file__).parents[1].glob("data/certificates/*.json"))
DESIGNS = {
    "SIU": ("siu", None),
    "accelerated": ("accelerated", None),
    "accelerated, p = 0.3": ("accelerated", 0.3),
    "tree": ("tree", None),
    "tree, p = 0.3": ("tree", 0.3),
}


def measure(name: str, path: Path, limit: float) -> bool:
    """The whole command, with the plain check before it. The memory is the largest process's."""
    command = [sys.executable, "-m", "siu_verify", "check", "--coq", "--json", str(path)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        found = json.loads(process.stdout.read() or "{}")
        peak = os.wait4(process.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    seconds, theorem = time.perf_counter() - began, found.get("theorem", [])
    exact = bool(theorem) and not any(promise["weaker"] for promise in theorem)
    print(
        f"{name}: {seconds:.0f} s, {peak / 1e6:.0f} MB{', NOT AS STATED' * (not exact)}", flush=True
    )
    return exact and seconds <= limit and peak <= 4e9


def main(grid: str | None = None) -> int:
    cases = [("with the proofs still to compile", PAPER.replace(network=[[0, 1], [1, 0]]), 300)]
    cases += [("300 agents", PAPER, 60)]
    cases += [("the grid", PAPER.replace(network=siu.read_network(grid)), 300)] if grid else []
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"], path, met = folder, Path(folder, "certificate.json"), []
        for title, scenario, limit in cases:
            for name, (estimator, loss) in DESIGNS.items():
                if not loss or scenario.network.agents > 2:
                    found = siu.design(scenario.replace(link_loss=loss), 1, estimator=estimator)
                    found.certificate.save(path)
                    met.append(measure(f"{title}, {name}", path, limit))
        met += [measure(path.name, path, 60) for path in SAVED]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
