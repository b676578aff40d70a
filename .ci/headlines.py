"""Have Coq check the certificates behind the README's headline. Run it from the checkout's top.

The workflow saves those of the paper's two experiments. Its designs are made again, and must
have the counts that it recorded.
"""

import csv
import json
import sys
from pathlib import Path

import siu_verify as siu

DESIGNS = {"designed": "siu", "accelerated": "accelerated", "tree": "tree"}


def certificates():
    saved = sorted(Path("data/certificates").glob("*.json"))
    yield from ((path.name, path) for path in saved)
    described = json.loads(Path("data/network.json").read_bytes())
    network = siu.generate_network(
        *(described[key] for key in ("generator", "agents", "radius", "seed"))
    )
    first = min((json.loads(path.read_bytes()) for path in saved), key=lambda own: own["s"])
    scenario = siu.Scenario(network, eta=first["eta"], s=first["s"])
    table = csv.DictReader(Path("data/certified.csv").read_text().splitlines())
    rows = {row["settings"]: row for row in table if float(row["s"]) == first["s"]}
    for name, estimator in DESIGNS.items():
        found = siu.design(scenario, rows[name]["tolerance"], estimator=estimator)
        if found.iterations != int(rows[name]["certified"]):
            sys.exit(f"{name}: designed {found.iterations:,}, but the workflow has another count")
        yield name, found.certificate


for name, certificate in certificates():
    verdict = siu.check(certificate, strict=True, coq=True)
    print(f"{name}: {verdict}\n", flush=True)
    if not verdict.kernel_checked or any(promise["weaker"] for promise in verdict.theorem):
        sys.exit(f"Coq does not confirm {name} as it is stated")
