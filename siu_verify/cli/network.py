"""The `network` command: describe, and perhaps draw, what a network file holds."""

from argparse import Namespace
from pathlib import Path

import siu_verify as siu
from siu_verify.basics.display import table
from siu_verify.basics.validation import reject, within
from siu_verify.cli.answer import Answer, warn
from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.output import require_writable

_PICTURES = (".png", ".pdf", ".svg")


def picture_for(arguments: Namespace) -> Path | None:
    """The file that `--plot` names, if it can be written."""
    picture = arguments.plot and Path(arguments.plot)
    if picture:
        if picture.suffix.lower() not in _PICTURES:
            raise reject("--plot", picture.name, f"a name that ends in {', '.join(_PICTURES)}")
        require_writable(arguments.plot, [arguments.file])
    return picture


def describe(arguments: Namespace) -> Answer:
    picture = picture_for(arguments)
    options = {name: getattr(arguments, name) for name in READER_OPTIONS}
    found = siu.read_network(arguments.file, **options)
    if arguments.largest_component:
        found = found.largest_component()
    warn(found.notes)
    if picture:
        from siu_verify.plots.network_map import save_map

        warn(save_map(found, Path(arguments.file).name, picture))
    sizes = found.component_sizes
    with within(arguments.file):
        spectrum = found.spectrum
    data = {
        "agents": found.agents,
        "links": len(found.links),
        "components": len(sizes),
        "lambda2": spectrum.lambda2,
        "lambda_max": spectrum.lambda_max,
    }
    rows = {name: f"{value:,.10g}" for name, value in data.items()}
    if len(sizes) > 1:
        rows["components"] += f" (sizes {found.describe_components()})"
    return Answer(data | {"component_sizes": sizes, "notes": list(found.notes)}, table(rows))
