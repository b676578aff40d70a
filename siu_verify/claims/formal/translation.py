"""Model.v: the formulas of `siu_verify.model` in Coq, written by running them on `Term`s."""

import ast
import hashlib
import inspect
import textwrap
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from types import SimpleNamespace
from typing import Any

from siu_verify.claims.formal import epochs
from siu_verify.claims.formal.terms import (
    AGENTS,
    ATOM,
    COQ,
    Term,
    Untranslatable,
    every_branch,
    lift,
)
from siu_verify.claims.formal.tracing import (
    ETA,
    GAMMA,
    GAMMAS,
    LAPLACIAN,
    Definition,
    X,
    Y,
    pair,
    seeing,
)
from siu_verify.model import accelerated, arithmetic, epoch_setup, schedule, threshold, update

_TRANSLATED = (accelerated, arithmetic, epoch_setup, schedule, threshold, update)
"""A loop over agents is followed for two arbitrary ones, so a change to the list that it builds
might not show in the formulas. It shows in these modules' fingerprint."""

_PREAMBLE = """\
(** Generated from siu_verify/model by [siu-verify prove --update]. Do not edit.
    Fingerprint of the Python code: {} *)

From Coq Require Import Reals.
Open Scope R_scope.

Fixpoint sum (k : nat) (f : nat -> R) : R := match k with O => 0 | S j => sum j f + f j end.
"""

SCHEDULE = schedule.Schedule(*map(Term.named, schedule.Schedule._fields))
THETA, (T, ALPHA, BETA) = Term.named("theta", "M"), map(Term.named, ("t", "alpha", "beta"))


def model_text() -> str:
    """Today's Model.v. Raises `Untranslatable` if the model does what the proofs cannot follow."""
    parts = [_PREAMBLE.format(fingerprint(map(inspect.getsource, _TRANSLATED)))]
    for head, trace in (*_definitions(), *epochs.definitions()):
        try:
            body = every_branch(trace)
        except Exception as error:  # Whatever a changed model raises on terms.
            raise Untranslatable(f"{head.split()[1]}: {error}") from error
        lines = textwrap.wrap(f"{body}.", 98, break_on_hyphens=False, break_long_words=False)
        parts.append("\n  ".join([f"{head} :=", *lines]) + "\n")
    return "\n".join(parts)


def _definitions() -> Iterator[Definition]:
    yield "Definition schedule (a b tau1 tau2 t : R)", lambda: pair(SCHEDULE.at(T))
    for kind in threshold.THRESHOLDS:
        arguments = "agents s lambda2 lambda_max gamma1 gamma2 alpha beta : R"
        yield f"Definition {kind}_step ({arguments})", partial(_step, kind)
    yield "Fixpoint walk (step : R -> R -> R -> R -> R * R) (a b tau1 tau2 eta : R) t", _walk
    states = "(x y : nat -> nat -> R)"
    yield f"Definition saturation_gain M {states} (gamma : R) (n : nat)", _saturation_gain
    yield (
        f"Definition update N {states} laplacian (alpha beta : R) (gains : nat -> R) (n m : nat)",
        lambda: update.update(X, Y, LAPLACIAN, ALPHA, BETA, Term.named("gains", "N")).at("n", "m"),
    )
    sizes = seeing(update.disagreement_and_bias, len=lambda x: Term.named(f"(INR {x.axes[0]})"))
    yield (
        "Definition disagreement_and_bias N M (x : nat -> nat -> R) (theta : nat -> R)",
        lambda: pair(sizes(X, THETA, COQ)),
    )


def _step(kind: str) -> str:
    agents, s, lambda2, lambda_max = map(Term.named, ("agents", "s", "lambda2", "lambda_max"))
    model = threshold.Threshold(kind, agents, s, lambda2, lambda_max, COQ)
    return pair(model.step(*GAMMAS, ALPHA, BETA))


def _saturation_gain() -> str:
    """Follow two arbitrary agents, and require that each gain is the same function of its row."""

    def gain(place: int) -> str:
        return lift(update.saturation_gains(X, Y, GAMMA, COQ)[place]).at()

    first, second = (every_branch(partial(gain, place)) for place in (0, 1))
    if AGENTS[1] in first or second != first.replace(f" {AGENTS[0]} ", f" {AGENTS[1]} "):
        raise Untranslatable("an agent's gain depends on its place, or on another agent")
    return first


def _walk() -> str:
    """Follow two turns of the loop at an arbitrary time, and require that they are alike."""
    calls = []

    def step(*arguments: Any) -> tuple[Term, Term]:
        calls.append((pair(arguments[:2]), [lift(x).at(level=ATOM) for x in arguments[2:]]))
        return GAMMAS

    walk = seeing(threshold.Threshold.walk, count=lambda: [Term.named("(INR t)")] * 3)
    start, *later = map(pair, islice(walk(SimpleNamespace(step=step), SCHEDULE, ETA), 3))
    state, sizes = pair(GAMMAS), calls[0][1]
    if later != [state] * 2 or calls != [(start, sizes), (state, sizes)]:
        raise Untranslatable("the loop does not simply repeat `step`")
    return (
        f"match t with O => {start} | S t => let {state} := walk step a b tau1 tau2 eta t in "
        f"step gamma1 gamma2 {' '.join(sizes)} end"
    )


def fingerprint(sources: Iterable[str]) -> str:
    """A hash of Python code, blind to its layout, comments and docstrings."""
    outlines = [_outline(ast.parse(source)) for source in sources]
    return hashlib.sha256(repr(outlines).encode()).hexdigest()[:32]


def _outline(node: Any) -> Any:
    """A syntax tree as lists, without the empty fields that differ between Python versions."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return None
    if isinstance(node, ast.AST):
        fields = ((name, _outline(value)) for name, value in ast.iter_fields(node))
        return [type(node).__name__, *(field for field in fields if field[1] not in (None, []))]
    if isinstance(node, list):
        return [outline for outline in map(_outline, node) if outline is not None]
    return node
