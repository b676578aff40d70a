"""The commands' arguments. Nothing numerical is imported here, so that `--help` is quick."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from siu_verify import __version__
from siu_verify.files.network_options import READER_OPTIONS
from siu_verify.files.reading_options import READING_OPTIONS, TEXT_OPTIONS

_WORKFLOWS = ("reproduce", "sweep")


def _file(text: str) -> str:
    """A path as typed, since a last slash says that it is a folder. Shells leave ~ in --out=~/x."""
    if not text:
        raise argparse.ArgumentTypeError("found an empty name; expected a path")
    return os.path.expanduser(text)


def _path(text: str) -> Path:
    return Path(_file(text))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="siu-verify",
        description="Reproduce, verify and certify SIU, the resilient distributed estimator of "
        "Chen, Kar and Moura.",
        epilog="Exit status: 0 for success, 1 when a check fails, 2 for bad input, "
        "3 when the work could not be finished.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"siu-verify {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, does: str, takes: str = "", meaning: str = ""
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=does, description=does, allow_abbrev=False)
        if takes:
            sub.add_argument(takes.lower(), type=_path, metavar=takes, help=meaning)
        sub.add_argument("--json", action="store_true", help="print one JSON object")
        if takes == "SCENARIO" or name in ("network", "sweep"):
            keep = "keep only the network's largest component"
            sub.add_argument("--largest-component", action="store_true", help=keep)
        sub.set_defaults(load_estimator=False)
        if name in ("simulate", "sweep"):
            load = "import an estimator or attacker named as module:name, which runs its code"
            sub.add_argument("--load-estimator", action="store_true", help=load)
        if name in _WORKFLOWS:
            sub.add_argument("--cores", metavar="N", help="default: the profile's, or else all")
            sub.add_argument(
                "--profile", type=_file, help="slurm, or the folder of a Snakemake profile"
            )
            sub.epilog = "Arguments after -- go to Snakemake."
        return sub

    scenario = ("SCENARIO", "a scenario file, in YAML or JSON")

    sub = command("reproduce", "run the whole workflow", "DIR", "gets data/, figures/ and paper/")
    sub.add_argument("--config", type=_path, metavar="FILE", help="settings to change")

    sub = command("simulate", "run one scenario", *scenario)
    sub.add_argument("--out", type=_path, metavar="DIR", help="for trajectory, estimates and plot")

    sub = command("verify", "check the paper's claims")
    sub.add_argument("claims", nargs="*", metavar="ID", help="claims or patterns (default: all)")
    sub.add_argument("--digits", default=50, metavar="N", help="mpmath's precision (default: 50)")
    sub.add_argument("--seed", default=0, metavar="N", help="for sampled instances (default: 0)")

    sub = command("prove", "re-check the Coq proofs against today's model (needs Coq)")
    sub.add_argument("--update", action="store_true", help="if they pass, rewrite their record")

    sub = command("certify", "certify the error bound for all time", *scenario)
    sub.add_argument("--at", metavar="TIME", help="when to enclose gamma (default: `iterations`)")
    sub.add_argument("--tolerance", metavar="EPS", help="also certify when the error is <= EPS")
    sub.add_argument("--tau0", metavar="X", help="the exponent in error <= B/(t+1)^tau0")
    sub.add_argument("--out", type=_file, metavar="FILE", help="where to write the certificate")

    sub = command("check", "re-check a certificate", "FILE", "a file that certify wrote")
    sub.add_argument("--strict", action="store_true", help="fail if the spectrum is only assumed")
    sub.add_argument("--coq", action="store_true", help="have Coq prove its bounds (needs Coq)")
    sub.add_argument("--keep", type=_file, metavar="FILE.v", help="with --coq: save the theorem")

    sub = command("design", "choose the settings that certify a tolerance soonest", *scenario)
    sub.add_argument("--tolerance", required=True, metavar="EPS", help="the largest error allowed")
    sub.add_argument(
        "--threshold", choices=("paper", "sharp"), help="default: the scenario's, or the better"
    )
    sub.add_argument(
        "--estimator", metavar="NAME", help="siu, accelerated or tree; default: the scenario's"
    )
    sub.add_argument(
        "--horizon", metavar="TIME", help="with link_loss: how long the bound must hold"
    )
    sub.add_argument("--max-scalars", metavar="N", help="the most numbers in a tree's message")
    sub.add_argument("--out", type=_file, metavar="FILE", help="where to write the new scenario")

    shared = {option: READER_OPTIONS[option] for option in TEXT_OPTIONS}
    for name, does, holds, options in (
        ("network", "describe a network", "links, a matrix, positions or a graph", READER_OPTIONS),
        (
            "readings",
            "describe a log of readings",
            "a wide or a long table",
            READING_OPTIONS | shared,
        ),
    ):
        sub = command(name, does, "FILE", holds)
        for option, meaning in options.items():
            switch: dict[str, Any] = {"nargs": "?", "const": "yes"} if meaning[:4] == "yes:" else {}
            sub.add_argument(
                f"--{option.replace('_', '-')}", help=meaning.replace("%", "%%"), **switch
            )
        sub.add_argument(
            "--plot", type=_file, metavar="FILE", help="draw it, as .png, .pdf or .svg"
        )

    sub = command("sweep", "run a grid of scenarios", "FILE", "a sweep file, in YAML or JSON")
    sub.add_argument("--out", type=_path, required=True, metavar="DIR", help="for runs and results")
    return parser


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The arguments, with those meant for Snakemake in `snakemake`."""
    cut = argv.index("--") if "--" in argv and argv[0] in _WORKFLOWS else len(argv)
    return _parser().parse_args(argv[:cut], argparse.Namespace(snakemake=list(argv[cut + 1 :])))
