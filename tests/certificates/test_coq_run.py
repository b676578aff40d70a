"""A test that the tree's run in Statements.v is the simulator's, on the same seeded cases."""

import random
import shutil

import networkx as nx
import pytest

from siu_verify import Scenario, simulate
from siu_verify.files import coq
from siu_verify.settings.hypotheses import most_attacked
from siu_verify.simulation.world import World, working_links

PREAMBLE = """\
From Coq Require Import List ZArith QArith.
From Coq Require Reals.
From SIU Require Import Statements.
Import ListNotations.
Definition run count (heard : list (list (nat * nat))) (reads : list (list Z)) waves t :=
  let C := Build_chance 0 (fun _ _ => Rdefinitions.R0) (fun i n l => existsb (fun x => (fst x =? n) && (snd x =? l))%nat%bool (nth i heard [])) in
  map (fun n => @tree_estimate (Build_network count (fun _ _ => true)) C Tree.integers waves (fun t => t) 1
    (fun t n _ => nth n (nth t reads []) 0%Z) 0%Z t n 0) (seq 0 count).
"""  # noqa: E501


def listed(items):
    return f"[{'; '.join(map(str, items))}]"


def case(seed, late=0):
    draw = random.Random(seed)
    agents, period, last = draw.randint(4, 6), draw.randint(2, 4), draw.randint(3, 6)
    graph = nx.connected_watts_strogatz_graph(agents, 2, 0.5, seed=seed)
    graph.add_edge(0, agents - 1)
    table = [[draw.randint(1, 99) for _ in graph] for _ in range(3)]
    readings = {"times": range(3), "sensors": graph, "table": table, "iterations_per_row": period}
    shares = [[u, v, draw.choice([0.5, 0.9])] for u, v in nx.DiGraph(graph).edges]
    settings = {
        "tree": {"summary": draw.randint(1, 3)},
        "link_loss": {"links": shares},
        "seed": seed,
    }
    given = {"readings": readings, "iterations": last, "estimator": "tree", **settings}
    result = simulate(Scenario(graph, eta=1, s=draw.choice([0.1, 0.26]), **given))
    scenario, tree = result.scenario, result.scenario.tree
    conditions, links = World(scenario).conditions(0, 0), scenario.network.links.tolist()
    heard = [
        listed(
            f"({link[end]}, {link[1 - end]})%nat"
            for end in (0, 1)
            for link, works in zip(links, working_links(conditions, t + late, end), strict=True)
            if works
        )
        for t in range(last)
    ]

    def branches(parent):
        term = "Tip"
        for child in (child for child, own in tree.parents.items() if own == parent):
            term = f"(Branch {child} 1 1 {branches(child)} {term})"
        return term

    liars, reads = most_attacked(scenario.s, agents), (table[t // period] for t in range(last))
    waves = f"(Build_waves {tree.summary} {period} {liars} {tree.root} {branches(tree.root)})"
    return (
        f"Goal run {agents} {listed(heard)} {listed(map(listed, reads))}%Z {waves} {last} = "
        f"{listed(int(x) for x in result.estimates[:, 0])}%Z.\n"
        "Proof. vm_compute. reflexivity. Qed.\n"
    )


@pytest.mark.skipif(not shutil.which("coqchk"), reason="Coq is not installed")
def test_coq_and_the_simulator_agree_and_would_not_on_other_links(tmp_path):
    files = {name: coq.sources()[name] for name in ("Model", "Statements")}
    for name, late in (("Same", 0), ("Other", 1)):
        files[name] = PREAMBLE + "".join(case(seed, late) for seed in range(60))
    for name, text in files.items():
        (tmp_path / f"{name}.v").write_text(text, "utf-8")
    coq.compile_all(tmp_path, coq.needs(files, ["Same"]))
    with pytest.raises(coq.Rejected, match="Unable to unify"):
        coq.compile_all(tmp_path, {"Other": set()})
