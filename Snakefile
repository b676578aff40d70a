# Reproduce the paper, check its claims, and build the report. docs/workflow.md explains `step`.

from pathlib import Path

from siu_verify.workflow.steps.libraries import library_versions
from siu_verify.workflow.wiring import RULES, Wiring

HERE = Path(workflow.basedir)
# Every job depends on this record of the libraries' versions. A fresh clone lacks it, so `all` and
# `experiments` recompute the committed figures and tables whatever their dates.
LIBRARIES = "results/libraries.json"
wiring = Wiring(workflow, "reproduce", HERE / "config/config.yaml", shared_inputs=[LIBRARIES])


include: RULES


MODEL = ["network", "theta", "eta", "gains", "iterations", "seed"]
CURVE = ["network", "eta", "gains", "iterations", "attacks", "tradeoff"]
ATTACKS = {attack["count"]: attack for attack in wiring.settings["attacks"]}
NETWORK = "data/network.json"
EXPERIMENTS = ["network", "runs", "tradeoff", "tradeoff_band"]
COMPARISONS = ["attacked_fraction", "estimators", "race", "gaussian"]
FIGURES = [*EXPERIMENTS, "rates", "certified", "conditions", "costs", *COMPARISONS]

step("libraries", "libraries.record", writes=LIBRARIES, given=library_versions(), local=True)

# The paper's numerical section.
step(
    "network",
    "network.choose",
    writes=[NETWORK, "data/network.csv"],
    settings=["network"],
    given={"b": wiring.settings["gains"]["b"]},
    priority=2,
)
RUNS = step(
    "simulate",
    "runs.simulate_one",
    each={"attacked": ATTACKS, "kind": ["fixed", "varying"]},
    reads=NETWORK,
    writes="results/runs/{attacked}-{kind}.json",
    settings=MODEL,
)
step("runs", "runs.gather", reads=RUNS, writes="data/runs.csv")
step(
    "strategies",
    "runs.strategies",
    reads=NETWORK,
    writes="data/strategies.csv",
    settings=[*MODEL, "attacks"],
)
step("tradeoff", "tradeoff.curve", reads=NETWORK, writes="data/tradeoff.csv", settings=CURVE)
step(
    "tradeoff_band",
    "tradeoff.band",
    writes=["data/tradeoff_band.csv", "data/band_networks.csv"],
    settings=CURVE,
    priority=1,
)
step(
    "summary",
    "summary.compare",
    reads=[NETWORK, "data/tradeoff.csv", "data/strategies.csv", *RUNS],
    writes=report("data/summary.csv", category="Tables"),
    settings=[*MODEL, "attacks", "tolerance"],
)

# Its mathematics, and the certificates.
step(
    "ledger",
    "ledger.check_claims",
    writes=["data/ledger.json", report("data/ledger.md", category="Tables"), "data/rates.csv"],
    settings=["ledger"],
    uses=["claims/entries/*.py", "proofs/*.v", "proofs/*.json"],
    priority=1,
)
CERTIFICATES = step(
    "certify",
    "certificates.produce",
    each={"attacked": ATTACKS},
    reads=NETWORK,
    writes="data/certificates/{attacked}-attacked.json",
    settings=[*MODEL, "tolerance"],
)
step(
    "check",
    "certificates.recheck",
    reads=CERTIFICATES,
    writes=report("data/certificates.csv", category="Tables"),
)

# Beyond the paper: designs, the three conditions, and the rivals.
step(
    "design",
    "design.certify_and_confirm",
    reads=NETWORK,
    writes="data/certified.csv",
    settings=[*MODEL, "attacks", "tolerance", "design"],
    priority=2,
)
step(
    "conditions",
    "conditions.under_each",
    reads=NETWORK,
    writes="data/conditions.csv",
    settings=[*MODEL, "attacks", "tolerance", "design", "conditions"],
)
step(
    "compare",
    "comparisons.compare",
    each={"comparison": COMPARISONS},
    reads=NETWORK,
    writes="data/{comparison}.csv",
    settings=["network", "theta", "eta", "tolerance", "comparisons"],
    priority=1,
)
step(
    "costs",
    "costs.arrivals",
    reads=["data/race.csv", "data/certified.csv"],
    writes="data/costs.csv",
    settings=["network", "tolerance", "comparisons"],
    local=True,
)

# The figures, and the report, which sees every table and figure above.
step(
    "figure",
    "figure.draw",
    each={"figure": FIGURES},
    reads="data/{figure}.csv",
    writes=["figures/{figure}.pdf", report("figures/{figure}.png", category="Figures")],
    uses="plots/{figure}.py",
)
step(
    "paper",
    "report.build",
    reads=[
        *sorted(HERE.glob("paper/*.typ")),
        *wiring.written("data/*.json", "data/*.csv", "figures/*.pdf"),
    ],
    writes=report("paper/report.pdf", category="Report"),
    settings=wiring.settings,
    uses=["claims/entries/*.py", "proofs/record.json"],
)


rule all:
    default_target: True
    input:
        wiring.written("*"),


# The paper's numerical section alone.
rule experiments:
    input:
        LIBRARIES,
        "data/summary.csv",
        expand("figures/{figure}.{kind}", figure=EXPERIMENTS, kind=["pdf", "png"]),
