"""Draw data/NAME.csv as figures/NAME.pdf and .png, by `draw_NAME` and `SIZE` in plots/NAME.py."""

from importlib import import_module
from pathlib import Path

from siu_verify.plots.style import drawing
from siu_verify.workflow.steps import Settings
from siu_verify.workflow.steps.tables import read_table


def draw(settings: Settings, inputs: list[Path], outputs: list[Path]) -> None:
    name = settings["figure"]
    plot = import_module(f"siu_verify.plots.{name}")
    with drawing(*outputs, **plot.SIZE) as figure:
        getattr(plot, f"draw_{name}")(figure, read_table(inputs[0]))
