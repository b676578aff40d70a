# Run the plan that `siu-verify sweep` wrote in the working directory.

import json
from pathlib import Path

from siu_verify.workflow.wiring import (
    COMMAND,
    command,
    figure_sources,
    hold_lock,
    library_versions,
    sources,
)

RUNS = [entry["run"] for entry in json.loads(Path("plan.json").read_bytes())["runs"]]


localrules:
    gather,
    figure,


onstart:
    hold_lock()


rule all:
    input:
        "sweep.csv",
        "sweep.png",


rule simulate:
    input:
        sources("sweep"),
        data="scenarios/{run}.json",
    output:
        "runs/{run}.json",
    log:
        "logs/{run}.log",
    params:
        step=lambda wildcards: command("sweep.simulate_one", {"versions": library_versions()}),
    shell:
        COMMAND


rule gather:
    input:
        expand("runs/{run}.json", run=RUNS),
        data="plan.json",
    output:
        "sweep.csv",
    log:
        "logs/gather.log",
    params:
        step=lambda wildcards: command("sweep.gather", {}),
    shell:
        COMMAND


rule figure:
    input:
        figure_sources,
        data="sweep.csv",
    output:
        "{figure,sweep}.pdf",
        "{figure,sweep}.png",
    log:
        "logs/{figure}.log",
    params:
        step=lambda wildcards: command("figure.draw", {"figure": "sweep"}),
    shell:
        COMMAND
