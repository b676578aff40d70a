"""One function for each command. Each imports only what it needs, when it needs it."""

import os
import signal
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import siu_verify as siu
from siu_verify.basics.validation import within
from siu_verify.cli.answer import Answer, warn
from siu_verify.files.failures import INTERRUPTED, Failure
from siu_verify.files.output import PathLike, require_writable
from siu_verify.files.reading_options import READING_OPTIONS, TEXT_OPTIONS


def _scenario(arguments: Namespace, outputs: Iterable[PathLike | None]) -> "siu.Scenario":
    """Read the scenario, and refuse bad places for the outputs before any long work."""
    scenario = siu.read_scenario(
        arguments.scenario,
        largest_component=arguments.largest_component,
        load_estimator=arguments.load_estimator,
    )
    warn(scenario.network.notes)
    for path in filter(None, outputs):
        require_writable(path, [arguments.scenario, *scenario.sources])
    return scenario


@contextmanager
def _leaving_on_interrupt() -> Iterator[None]:
    """Make Ctrl-C end the process, since Numba can swallow KeyboardInterrupt while it compiles."""

    def leave(*_: object) -> None:
        os.write(2, b"\nsiu-verify: interrupted\n")
        os._exit(INTERRUPTED)

    previous = signal.signal(signal.SIGINT, leave)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def simulate(arguments: Namespace) -> Answer:
    from siu_verify.files.progress import progress_bar

    scenario = _scenario(arguments, [])
    if arguments.out:
        from siu_verify.results.export import export, require_room

        require_room(arguments.out, scenario, arguments.scenario)
    bar = progress_bar(scenario.value_of("iterations"))
    with within(arguments.scenario), _leaving_on_interrupt(), bar as advance:
        result = siu.simulate(scenario, progress=advance)
    if arguments.json:
        warn(f"not guaranteed: {failure}" for failure in result.failed_hypotheses)
    if arguments.out:
        warn(export(result, arguments.out))
    return Answer(result.summary(), str(result), not result.contradicts_theorem)


def verify(arguments: Namespace) -> Answer:
    ledger = siu.verify(arguments.claims or None, digits=arguments.digits, seed=arguments.seed)
    warn(f"{e.id} is {e.verdict}, but {e.recorded} is recorded" for e in ledger.mismatches)
    if arguments.json:
        warn([ledger.proofs.note])
    return Answer(ledger.to_dict(), str(ledger), not ledger.mismatches)


def prove(arguments: Namespace) -> Answer:
    proofs = siu.prove(update=arguments.update)
    if arguments.json:
        warn(filter(None, [proofs.failure]))
    return Answer(proofs.to_dict(), str(proofs), proofs.valid)


def certify(arguments: Namespace) -> Answer:
    scenario = _scenario(arguments, [arguments.out])
    with within(arguments.scenario):
        certificate = siu.certify(
            scenario, arguments.at, tolerance=arguments.tolerance, tau0=arguments.tau0
        )
    if arguments.out:
        certificate.save(arguments.out)
    return Answer(certificate.summary(), str(certificate))


def check(arguments: Namespace) -> Answer:
    verdict = siu.check(
        arguments.file, strict=arguments.strict, coq=arguments.coq, keep=arguments.keep
    )
    return Answer(verdict.to_dict(), str(verdict), verdict.valid)


def design(arguments: Namespace) -> Answer:
    scenario = _scenario(arguments, [arguments.out])
    with within(arguments.scenario):
        found = siu.design(
            scenario,
            arguments.tolerance,
            arguments.threshold,
            arguments.estimator,
            horizon=arguments.horizon,
            max_scalars=arguments.max_scalars,
        )
    if arguments.out:
        siu.write_scenario(found.scenario, arguments.out)
    return Answer(found.to_dict(), str(found))


def network(arguments: Namespace) -> Answer:
    from siu_verify.cli.network import describe

    return describe(arguments)


def readings(arguments: Namespace) -> Answer:
    from siu_verify.cli.network import picture_for

    picture = picture_for(arguments)
    options = {name: getattr(arguments, name) for name in (*READING_OPTIONS, *TEXT_OPTIONS)}
    found = siu.read_readings(arguments.file, **options)
    if picture:
        from siu_verify.plots.recordings import save_recording

        warn(save_recording(found, arguments.file.name, picture))
    return Answer(found.summary(), str(found))


def reproduce(arguments: Namespace) -> Answer:
    from siu_verify.workflow import launch

    configs, others = launch.config_files(arguments.snakemake)
    options = launch.options(arguments.cores, arguments.profile, others)
    configs = [*filter(None, [arguments.config]), *configs]
    return _finished(launch.reproduce(arguments.dir, configs, options), arguments.dir)


def sweep(arguments: Namespace) -> Answer:
    from siu_verify.workflow import launch
    from siu_verify.workflow.sweeps.reading import read_sweep

    options = launch.options(arguments.cores, arguments.profile, arguments.snakemake)
    runs = read_sweep(
        arguments.file, arguments.out, arguments.largest_component, arguments.load_estimator
    )
    warn(runs.notes)
    failure = launch.sweep(arguments.out, runs.write, options, runs.own_code)
    return _finished(failure, arguments.out)


def _finished(failure: Failure | None, folder: Path) -> Answer:
    data = {"succeeded": failure is None, "folder": str(folder)}
    if failure is None:
        return Answer(data, f"Snakemake succeeded in {folder}")
    return Answer(
        data | {"error": failure.message}, f"Snakemake did not finish in {folder}", False, failure
    )
