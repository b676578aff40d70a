"""A test that Coq's tree estimator is the Python model's: both are run on the same seeded cases.

The model sorts and branches on its data, so it cannot be traced into Model.v as the formulas are.
"""

import random

from siu_verify.model import tree

MODULE, CASES = "TreeCases", 300
_PREAMBLE = """\
From Coq Require Import List ZArith.
From SIU Require Statements.
Import Statements.Tree ListNotations.
Open Scope Z_scope.
#[local] Existing Instance integers.
Definition shown (m : summary) := (count m, error m, pool m).
Definition answer k most own children :=
  let m := at_root k own children in (shown m, shown (pruned k m), published k most m).
"""


def cases_text() -> str:
    """A Coq file that compiles only if its definitions give the model's answer in every case."""
    draw = random.Random(0)
    return _PREAMBLE + "".join(_case(draw) for _ in range(CASES))


def _case(draw: random.Random) -> str:
    agents, k, spread = draw.randint(1, 24), draw.randint(1, 6), draw.choice((1, 3, 99))
    reach, liars = draw.choice((1, 3, 99)), draw.randint(0, agents // 4)
    parents = [draw.randint(max(0, n - reach), max(0, n - 1)) for n in range(agents)]
    readings = [draw.randint(-spread, spread) if draw.random() < 0.9 else None for _ in parents]
    words = [
        "Missing" if x is None else f"({draw.choice(('Honest', 'Lie'))} ({x}))" for x in readings
    ]
    below = ["Nobody"] * agents
    for n in range(agents - 1, 0, -1):
        below[parents[n]] = f"(Agent {words[n]} {below[n]} {below[parents[n]]})"
    summary = tree.gathered(parents, readings, k)
    shown = (
        f"({count}, {error}, [{'; '.join(map(str, pool))}])"
        for count, error, pool in (summary, tree.pruned(summary, k))
    )
    result = "; ".join(map(str, tree.published(summary, k, liars) or ()))
    return (
        f"Goal answer {k} {liars} {words[0]} {below[0]} = ({', '.join(shown)}, [{result}]).\n"
        "Proof. vm_compute. reflexivity. Qed.\n"
    )
