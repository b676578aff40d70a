# Run the plan that `siu-verify sweep` wrote in the working directory.

import os
from pathlib import Path

from siu_verify.workflow.launch import OWN_CODE
from siu_verify.workflow.sweeps import batches
from siu_verify.workflow.sweeps.run_names import own_digest
from siu_verify.workflow.wiring import RULES, Wiring

wiring = Wiring(workflow, "sweep")


include: RULES


ROWS = step(
    "simulate",
    "sweep.simulate_batch",
    each={"batch": list(batches.members(Path()))},
    reads=batches.RUNS,
    writes=batches.ROWS,
    given={"code": own_digest(), "own_code": os.environ.get(OWN_CODE)},
)
step("gather", "sweep.gather", reads=["plan.json", *ROWS], writes="sweep.csv", local=True)
step(
    "figure",
    "figure.draw",
    reads="sweep.csv",
    writes=["sweep.pdf", "sweep.png"],
    given={"figure": "sweep"},
    uses="plots/sweep.py",
    local=True,
)


rule all:
    default_target: True
    input:
        wiring.written("*"),
