"""Exact proofs of scalar identities and inequalities.

An inequality is accepted only when its gap is written, exactly, as a sum of products of
non-negative things: hypotheses, earlier conclusions, squares and non-negative symbols. The caller
gives the products that matter, and a bounded search finds the routine rest. No step is accepted
on floating-point evidence, and one that is not shown raises `NotShown`. So do hypotheses that no
sample point meets, and a cited inequality that one breaks.

>>> x, y = sympy.symbols("x y", nonnegative=True)
>>> proof = Proof().given(x <= 1, y <= 1)
>>> proof.at_most(x + y, 1 + x * y, (1 - x) * (1 - y))
>>> proof.log.inequalities
1
"""

import heapq
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import sympy
from sympy.polys.rings import sring

from siu_verify.claims.methods import witnesses

Expr = Any
"""A sympy expression or relation, or an integer."""

SEARCH_LIMIT, GLANCE = 400, 12
"""Most remainders that the search for a decomposition looks at, and that a shortcut is worth."""


class NotShown(Exception):
    """A step of a check was false or undecided."""


@dataclass
class Log:
    """What a proof has checked, and the standard theorems that it took on trust."""

    identities: int = 0
    inequalities: int = 0
    theorems: list[str] = field(default_factory=list)


@dataclass
class Proof:
    """A list of expressions known to be non-negative, which grows as inequalities are shown."""

    log: Log = field(default_factory=Log)
    facts: list[Expr] = field(default_factory=list)
    assumed: tuple[Expr, ...] = ()

    def given(self, *hypotheses: Expr) -> "Proof":
        """A new proof that also assumes these `<=` or `>=` relations."""
        added = _relations(hypotheses)
        assumed = (*self.assumed, *added)
        if not len(witnesses.meeting(assumed)):
            raise NotShown(f"the hypotheses {assumed} can hold together: no sample meets them")
        return Proof(self.log, [*self.facts, *map(_gap, added)], assumed)

    def either(self, left: Expr, right: Expr) -> tuple["Proof", "Proof"]:
        """The two cases left <= right and left >= right."""
        return self.given(left <= right), self.given(left >= right)

    def cite(self, theorem: str, *consequences: Expr) -> None:
        """Trust a standard theorem, which the evidence will name, and these instances of it."""
        if theorem not in self.log.theorems:
            self.log.theorems.append(theorem)
        for relation in _relations(consequences):
            if point := witnesses.counterexample(relation, self.assumed):
                raise NotShown(f"{relation}, cited from {theorem}, which fails at {point}")
            self.facts.append(_gap(relation))

    def equal(self, left: Expr, right: Expr) -> None:
        """Show an identity."""
        difference = sympy.expand(_exact(left) - _exact(right))
        if difference != 0 and _fraction(difference)[0] != 0:
            raise NotShown(f"{left} = {right}")
        self.log.identities += 1

    def each_equal(self, lefts: Iterable[Expr], rights: Iterable[Expr]) -> None:
        """Show an identity for each entry of two vectors."""
        for left, right in zip(lefts, rights, strict=True):
            self.equal(left, right)

    def at_most(self, left: Expr, right: Expr, *products: Expr) -> None:
        """Show left <= right, where `products` are non-negative parts of right − left."""
        gap = _exact(right) - _exact(left)
        if not _shown_by_cases(gap, list(map(_exact, products)), self.facts):
            raise NotShown(f"{left} <= {right}")
        self.log.inequalities += 1
        self.facts.append(gap)

    def roots(self, left: Expr, right: Expr, *products: Expr) -> None:
        """Show 0 <= left <= right, and conclude √left <= √right."""
        inner = self.given()
        inner.at_most(0, left, left)
        inner.at_most(left, right, *products)
        self.facts.append(sympy.sqrt(right) - sympy.sqrt(left))

    def dominated(self, function: Callable[..., Expr], *sizes: Expr) -> None:
        """Show |function(v, ...)| <= function(|v|, ...), for each choice of the signs."""
        for signed in itertools.product(*((size, -size) for size in sizes)):
            self.given().at_most(function(*signed), function(*sizes))
            self.given().at_most(-function(*signed), function(*sizes))


def _exact(expression: Expr) -> Expr:
    expression = sympy.sympify(expression)
    if expression.has(sympy.Float):
        raise NotShown(f"{expression} holds a floating-point number")
    return expression


def _relations(relations: Iterable[Expr]) -> list[Expr]:
    relations = [r for r in relations if r is not sympy.true]
    for relation in relations:
        if not isinstance(relation, sympy.LessThan | sympy.GreaterThan):
            raise NotShown(f"a hypothesis is {relation}, not a <= or >= that can hold")
    return relations


def _gap(relation: Expr) -> Expr:
    return _exact(relation.gts) - _exact(relation.lts)


@lru_cache(maxsize=4096)
def _fraction(expression: Expr) -> tuple[Expr, Expr]:
    top, bottom = sympy.together(sympy.expand(expression)).as_numer_denom()
    return sympy.expand(top), bottom


def _shown_by_cases(gap: Expr, products: Sequence[Expr], facts: Sequence[Expr]) -> bool:
    """Take each absolute value or maximum apart, and decompose the gap in every case."""
    for atom in sympy.ordered(sympy.Tuple(gap, *products).atoms(sympy.Abs, sympy.Max)):
        options = atom.args if isinstance(atom, sympy.Max) else (atom.args[0], -atom.args[0])
        known = [o for o in options if all(_nonnegative(o - x, facts, GLANCE) for x in options)]
        return all(
            _shown_by_cases(
                gap.xreplace({atom: option}),
                [product.xreplace({atom: option}) for product in products],
                [fact.xreplace({atom: option}) for fact in facts]
                + [option - other for other in options],
            )
            for option in known[:1] or options
        )
    factors = [factor for product in products for factor in sympy.Mul.make_args(product)]
    return all(_square(f) or _nonnegative(f, facts) for f in factors) and _nonnegative(
        gap - sum(products), facts
    )


def _square(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp == 2 and factor.base.is_real)


def _nonnegative(expression: Expr, facts: Sequence[Expr], limit: int = SEARCH_LIMIT) -> bool:
    """Whether the expression is a sum of monomials and of monomials times facts."""
    top, bottom = _fraction(expression)
    if not bottom.is_positive:
        return False
    if top.is_Rational:
        return bool(top >= 0)
    usable = [n for n, d in map(_fraction, facts) if d.is_positive and not n.is_Rational]
    ring, (goal, *known) = sring([top, *usable], domain=sympy.QQ)
    roots = [g for g in ring.symbols if g.is_Pow and g.exp == sympy.S.Half]
    plain = [fact for fact in facts if not fact.has(*roots)]
    signed = [
        index
        for index, g in enumerate(ring.symbols)
        if not (g.is_nonnegative or (g in roots and _nonnegative(g.base, plain)))
    ]
    if any(goal.degree(index) > 0 for index in signed):
        return False
    known = [k for k in known if all(k.degree(index) <= 0 for index in signed)]
    return _search(goal, known, limit)


def _search(goal: Any, facts: Sequence[Any], limit: int) -> bool:
    """Subtract monomials times facts from a polynomial until no negative coefficient is left."""
    order = itertools.count()
    queue, seen = [(0, next(order), 0, goal)], {goal}
    while queue and len(seen) < limit:
        *_, depth, rest = heapq.heappop(queue)
        negative = [(monomial, c) for monomial, c in rest.terms() if c < 0]
        if not negative:
            return True
        for monomial, coefficient in negative:
            for fact in facts:
                for divisor, weight in fact.terms():
                    quotient = rest.ring.monomial_div(monomial, divisor)
                    if weight > 0 or quotient is None:
                        continue
                    smaller = rest - fact.mul_term((quotient, coefficient / weight))
                    left = sum(c < 0 for c in smaller.values())
                    if not left:
                        return True
                    if smaller not in seen:
                        seen.add(smaller)
                        heapq.heappush(queue, (2 * left + depth, next(order), depth + 1, smaller))
    return False
