# What every step has in common. A Snakefile makes a `wiring`, and then includes this file.

import re

from siu_verify.workflow.launch import ROOT
from siu_verify.workflow.wiring import COMMAND


onstart:
    wiring.start()


def step(*arguments, **options):
    """Add a rule, and return its outputs. `Step` in wiring.py describes the arguments."""
    this = wiring.add(*arguments, **options)

    rule:
        name:
            this.name
        input:
            [name for name in wiring.shared_inputs if name not in this.writes],
            data=this.reads,
        output:
            this.writes,
        log:
            this.logs[0],
        benchmark:
            this.logs[1]
        wildcard_constraints:
            **{name: "|".join(map(re.escape, values)) for name, values in this.each.items()},
        priority: this.priority
        localrule: this.local
        conda:
            str(ROOT / "environment.yml")
        params:
            step=lambda wildcards: wiring.arguments(this, wildcards),
            sources=lambda wildcards: wiring.sources(this, wildcards),
        shell:
            COMMAND

    return this.expanded(this.writes)
