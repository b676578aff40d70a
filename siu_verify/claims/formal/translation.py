"""Model.v: the formulas of `siu_verify.model` in Coq, written by running them on `Term`s."""

import ast
import hashlib
import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from types import FunctionType, SimpleNamespace
from typing import Any

from siu_verify.claims.formal import terms
from siu_verify.claims.formal.terms import AGENTS, ATOM, COQ, Natural, Term, Untranslatable, lift
from siu_verify.model import accelerated, arithmetic, epoch_setup, schedule, threshold, tree, update
from siu_verify.model.accelerated import CONSENSUS, LOSSY, Accelerated, Consensus

_TRANSLATED = (accelerated, arithmetic, epoch_setup, schedule, threshold, tree, update)
"""A loop over agents is followed for two arbitrary ones, so a change to the list that it builds
might not show in the formulas. It shows in these modules' fingerprint."""

_PREAMBLE = """\
(** Generated from siu_verify/model by [siu-verify prove --update]. Do not edit.
    Fingerprint of the Python code: {} *)

From Coq Require Import Reals.
Open Scope R_scope.

Fixpoint sum (k : nat) (f : nat -> R) : R := match k with O => 0 | S j => sum j f + f j end.
"""

Definition = tuple[str, Callable[[], str]]
"""The head of a Coq definition, and what writes its body."""

X, Y = Term.named("x", "N", "M"), Term.named("y", "N", "M")
LAPLACIAN = Term.named("laplacian", "N", "N")
ETA, GAMMA = Term.named("eta"), Term.named("gamma")
GAMMAS = Term.named("gamma1"), Term.named("gamma2")
SCHEDULE = schedule.Schedule(*map(Term.named, schedule.Schedule._fields))
THETA, (T, ALPHA, BETA) = Term.named("theta", "M"), map(Term.named, ("t", "alpha", "beta"))
LOW, HIGH, LOSS, RISK = map(Term.named, ("low", "high", "loss", "risk"))
ROUNDS, BEFORE = Natural("rounds"), Term.named("before", "N", "M")
_STATE = "nat -> nat -> R"
_ROUND = f"({_STATE}) * ({_STATE}) * R"


def model_text() -> str:
    """Today's Model.v. Raises `Untranslatable` if the model does what the proofs cannot follow."""
    parts = [_PREAMBLE.format(fingerprint(map(inspect.getsource, _TRANSLATED)))]
    for head, trace in (*_siu(), *_accelerated()):
        try:
            body = terms.every_branch(trace)
        except Exception as error:  # Whatever a changed model raises on terms.
            raise Untranslatable(f"{head.split()[1]}: {error}") from error
        lines = textwrap.wrap(f"{body}.", 98, break_on_hyphens=False, break_long_words=False)
        parts.append("\n  ".join([f"{head} :=", *lines]) + "\n")
    return "\n".join(parts)


def _pair(values: Any) -> str:
    """Two numbers as a Coq pair."""
    first, second = values
    return f"({lift(first).at()}, {lift(second).at()})"


def _seeing(function: Any, **names: Any) -> Any:
    """The function's own code, with some global or built-in names replaced."""
    return FunctionType(function.__code__, function.__globals__ | names)


def _siu() -> Iterator[Definition]:
    yield "Definition schedule (a b tau1 tau2 t : R)", lambda: _pair(SCHEDULE.at(T))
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
    sizes = _seeing(update.disagreement_and_bias, len=lambda x: Term.named(f"(INR {x.axes[0]})"))
    yield (
        "Definition disagreement_and_bias N M (x : nat -> nat -> R) (theta : nat -> R)",
        lambda: _pair(sizes(X, THETA, COQ)),
    )


def _step(kind: str) -> str:
    agents, s, lambda2, lambda_max = map(Term.named, ("agents", "s", "lambda2", "lambda_max"))
    model = threshold.Threshold(kind, agents, s, lambda2, lambda_max, COQ)
    return _pair(model.step(*GAMMAS, ALPHA, BETA))


def _saturation_gain() -> str:
    """Follow two arbitrary agents, and require that each gain is the same function of its row."""

    def gain(place: int) -> str:
        return lift(update.saturation_gains(X, Y, GAMMA, COQ)[place]).at()

    first, second = (terms.every_branch(partial(gain, place)) for place in (0, 1))
    if AGENTS[1] in first or second != first.replace(f" {AGENTS[0]} ", f" {AGENTS[1]} "):
        raise Untranslatable("an agent's gain depends on its place, or on another agent")
    return first


def _repeated(walk: Any, inputs: list[Any], time: str, recursion: str) -> str:
    """Follow two turns of a threshold's loop, and require that they are alike."""
    calls = []

    def step(*arguments: Any) -> tuple[Term, Term]:
        calls.append((_pair(arguments[:2]), [lift(x).at(level=ATOM) for x in arguments[2:]]))
        return GAMMAS

    start, *later = map(_pair, islice(walk(SimpleNamespace(step=step), *inputs), 3))
    state, sizes = _pair(GAMMAS), calls[0][1]
    if later != [state] * 2 or calls != [(start, sizes), (state, sizes)]:
        raise Untranslatable("the loop does not simply repeat `step`")
    return (
        f"match {time} with O => {start} | S {time} => let {state} := {recursion} {time} in "
        f"{' '.join(['step gamma1 gamma2', *sizes])} end"
    )


def _walk() -> str:
    """The loop is followed at an arbitrary time."""
    walk = _seeing(threshold.Threshold.walk, count=lambda: [Term.named("(INR t)")] * 3)
    return _repeated(walk, [SCHEDULE, ETA], "t", "walk step a b tau1 tau2 eta")


def _accelerated() -> Iterator[Definition]:
    """Each formula, and each loop around them."""
    for kind in (*CONSENSUS, *LOSSY):
        head = f"Definition {kind}_shrink (low high loss risk : R) (rounds : nat)"
        yield head, partial(lambda kind: _rule(kind).shrink.at(), kind)
    network = f"N (laplacian : {_STATE}) (low high : R)"
    yield f"Definition first_round {network} (x : {_STATE})", _first
    for kind in LOSSY:
        head = f"Definition {kind}_round {network} (loss : R) (x : {_STATE}) (n m : nat)"
        yield head, partial(lambda kind: _rule(kind).first(X, LAPLACIAN)[1].at("n", "m"), kind)
    for kind in CONSENSUS:
        yield f"Definition {kind}_later {network} (state : {_ROUND})", partial(_later, kind)
    yield f"Definition mix first (later : {_ROUND} -> _) rounds (x : {_STATE})", _mix
    numbers = "agents s gain low high shrink noise drift : R"
    yield (
        f"Definition epoch_step ({numbers}) (rounds : nat) (gamma1 gamma2 : R)",
        lambda: _pair(_model().step(*GAMMAS)),
    )
    walk = partial(_repeated, Accelerated.walk, [ETA], "k", "epoch_walk step eta")
    yield "Fixpoint epoch_walk (step : R -> R -> R * R) (eta : R) k", walk
    yield (
        "Definition epoch_bound (drift gamma into : R)",
        lambda: _model().bound(GAMMA, Term.named("into")).at(),
    )
    yield f"Definition innovate N M (x y laplacian : {_STATE}) (gain noise gamma : R)", _innovate


def _rule(kind: str) -> Consensus:
    return Consensus(kind, LOW, HIGH, ROUNDS, COQ, LOSS, RISK)


def _model() -> Accelerated:
    rule: Any = SimpleNamespace(**vars(_rule("plain")), shrink=Term.named("shrink"))
    agents, s, gain, noise, drift = map(Term.named, ("agents", "s", "gain", "noise", "drift"))
    return Accelerated(agents, s, gain, rule, noise, drift)


def _round(state: Any) -> str:
    before, now, weight = state
    arrays = (f"fun n m : nat => {array.at('n', 'm')}" for array in (before, now))
    return "({}, {}, {})".format(*arrays, lift(weight).at())


def _first() -> str:
    (text, *others) = {_round(_rule(kind).first(X, LAPLACIAN)) for kind in CONSENSUS}
    if others:
        raise Untranslatable("the first round depends on the kind of consensus")
    return text


def _later(kind: str) -> str:
    after = _round(_rule(kind).later((BEFORE, X, Term.named("weight")), LAPLACIAN))
    return f"let '(before, x, weight) := state in {after}"


def _mix() -> str:
    """Follow two turns of the loop, with each round's result standing for itself."""
    counts = []
    rule = SimpleNamespace(
        rounds=ROUNDS,
        first=lambda *given: ("before", given, "weight"),
        later=lambda *given: ("before", given, "weight"),
    )

    def twice(count: Natural) -> range:
        counts.append(count.name)
        return range(2)

    mix = _seeing(Consensus.mix, range=twice)
    if mix(rule, "x", "L") != (rule.later(rule.first("x", "L"), "L"), "L"):
        raise Untranslatable("the loop does not simply repeat `later`")
    return f"snd (fst (Nat.iter {counts[0]} later (first x)))"


def _innovate() -> str:
    """In terms of SIU's own two functions. An epoch must be this, and then the rounds."""
    model = SimpleNamespace(
        innovate=lambda *given: given, consensus=SimpleNamespace(mix=lambda *given: given)
    )
    epoch: Any = Accelerated.epoch
    if epoch(model, "x", "y", "L", "γ") != (("x", "y", "L", "γ"), "L"):
        raise Untranslatable("an epoch is not `innovate` and then `mix`")

    def applied(function: str, *arguments: Any) -> Term:
        words = (
            x.write("", "").strip() if x.axes else x.at(level=ATOM) for x in map(lift, arguments)
        )
        return Term.named(f"({' '.join([function, *words])})")

    innovate = _seeing(
        Accelerated.innovate,
        saturation_gains=lambda x, y, gamma, _: applied("saturation_gain M", x, y, gamma),
        update=partial(applied, "update N"),
    )
    return str(innovate(_model(), X, Y, LAPLACIAN, GAMMA).at())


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
