"""An independent checker of certificates. On its own: python checker.py [--strict] CERTIFICATE.json

It trusts Python's integers and fractions, and uses no floating point. The hints say how to cut
time into blocks and in which order to eliminate the agents: bad ones can only make a check fail.
Wherever `up` is an argument, the result is an upper bound if it is true, and else a lower bound.
"""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import isqrt
from typing import Any

FORMAT, VERSION = "siu-verify certificate", 3
MAX_BYTES, MAX_AGENTS, MAX_LINKS, MAX_EXACT_AGENTS = 100_000_000, 100_000, 600_000, 150
MAX_WORK, MAX_BLOCKS, MAX_DOUBLINGS, MAX_TIME = 200_000_000, 60_000, 4_000_000, 10**60
ALWAYS_PROVED_AGENTS, MAX_WALK, MAX_CROSSINGS = 1000, 1000, 20_000_000
HYPOTHESES = (
    *("0 < s < 1/2", "max_attacked < s*N", "0 < eta", "0 < a <= 1/(1-s)"),
    *("0 < tau2 < tau1 < 1", "0 < lambda2", "0 < b <= 1/lambda_max"),
)
LARGE_GAIN = tuple(text.replace("1/(1-s)", "1/(1-2s)") for text in HYPOTHESES)
"""What a certificate for the paper's threshold may list instead."""
ACCELERATED = (*HYPOTHESES[:4], "0 < low <= lambda2", "lambda_max <= high")
CONDITIONAL = (
    "CONDITIONAL: NOTHING WAS PROVED ABOUT THE NETWORK. "
    "The claims follow only if the unproved bounds on lambda2 and lambda_max are true"
)
PROBABILISTIC = (
    "PROBABILISTIC: the bound on the errors holds {span}, except with probability {risk}"
)
EXACT_LOSS = (
    "the bound holds only if every link fails at exactly the rate {}; on better links the "
    "estimator can diverge"
)


class Malformed(ValueError):
    """The document is not a certificate, or is past the limits."""


class Unproved(Exception):
    """A claim is false, or the certificate does not show it."""


def require(holds: object, problem: str, error: type[Exception] = Unproved) -> None:
    if not holds:
        raise error(problem)


# Reading. In a shape, a tuple is a list of fixed length, and a key that ends in ? may be null.

PAIR = (Fraction, Fraction)
SHAPE = {
    "format": str,
    "version": int,
    "conditional": bool,
    "hypotheses": [str],
    "s": Fraction,
    "eta": Fraction,
    "max_attacked": int,
    "lambda2": PAIR,
    "lambda_max": PAIR,
    "at": int,
    "log10_gamma": PAIR,
    "peak": {"at": int, "log10_gamma": PAIR},
    "decay": [{"from": int, "rho": Fraction, "rate": Fraction, "log10_scale": Fraction}],
    "polynomial": {"tau0": Fraction, "log10_R": Fraction},
    "target?": {"tolerance": Fraction, "iterations": int},
    "network": {"agents": int, "links?": list},
}
SHAPES = {
    "siu": {
        "threshold": str,
        "gains": dict.fromkeys(("a", "b", "tau1", "tau2"), Fraction),
        "hints": {"blocks": [(int, int)], "order?": list},
    },
    "accelerated": {
        "epoch": {"rounds": int, "gain": Fraction, "spectrum": PAIR, "consensus": str},
        **dict.fromkeys(("noise", "drift", "link_loss", "shrink", "floor"), Fraction),
        "probabilistic?": {"risk": Fraction, "horizon": int},
        "hints": {"floor": PAIR, "order?": list},
    },
}
TREE = {
    **{key: SHAPE[key] for key in ("format", "version", "conditional", "max_attacked", "target?")},
    **dict.fromkeys(("s", "eta", "noise", "drift", "link_loss", "floor", "gamma"), Fraction),
    **dict.fromkeys(("up", "down", "at", "dimension?"), int),
    "estimator": str,
    "tree": {"summary": int, "root": int, "period": int},
    "parents": list,
    "delivery?": list,
    "probabilistic?": {"risk": Fraction, "horizon?": int},
    "network": {"agents": int, "links": list},
}
NUMBER = re.compile(r"-?[0-9]{1,900}(/[1-9][0-9]{0,900}|(\.[0-9]{1,900})?([eE][-+]?[0-9]{1,3})?)")


def loads(text: str | bytes) -> Any:
    """JSON in which each decimal stays text, to be read exactly, and no key is repeated."""

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "a key is repeated", ValueError)
        return dict(pairs)

    require(len(text) <= MAX_BYTES, f"the limit is {MAX_BYTES:,} bytes", Malformed)
    try:
        return json.loads(text, parse_float=str, object_pairs_hook=mapping)
    except (ValueError, RecursionError) as error:
        raise Malformed(f"not the JSON of a certificate: {error}") from None


def shaped(value: Any, shape: Any, field: str) -> Any:
    """`value` with exact numbers, if it has the given shape."""
    if isinstance(shape, dict):
        keys = {key.rstrip("?"): key for key in shape}
        require(isinstance(value, dict), f"{field}: expected a mapping", Malformed)
        odd = sorted(str(key)[:30] for key in keys.keys() ^ value.keys())[:5]
        require(not odd, f"{field}: missing or unknown keys {odd}", Malformed)
        given = {k: v for k, v in value.items() if v is not None or keys[k] == k}
        return value | {k: shaped(v, shape[keys[k]], f"{field}.{k}") for k, v in given.items()}
    if isinstance(shape, list | tuple):
        least, most = (1, 5000) if isinstance(shape, list) else (len(shape), len(shape))
        fits = isinstance(value, list) and least <= len(value) <= most
        require(fits, f"{field}: expected a list of {least} to {most} items", Malformed)
        return [shaped(item, shape[n % len(shape)], field) for n, item in enumerate(value)]
    if shape not in (int, Fraction):
        require(type(value) is shape, f"{field}: expected a {shape.__name__}", Malformed)
        return value
    short = isinstance(value, float | str) or (type(value) is int and abs(value) < 10**900)
    require(short and NUMBER.fullmatch(str(value)), f"{field}: expected a number", Malformed)
    number = Fraction(str(value))
    whole = number.denominator == 1 and 0 <= number <= MAX_TIME
    require(shape is Fraction or whole, f"{field}: expected a whole number, 0 to 1e60", Malformed)
    return shape(number)


def laplacian(agents: int, links: list[Any], order: list[Any] | None) -> list[dict[int, int]]:
    """The rows of the Laplacian's upper triangle; in the `order` of an elimination, if any."""
    small = agents <= MAX_AGENTS and len(links) <= MAX_LINKS
    require(small, f"network: the limit is {MAX_AGENTS:,} agents, {MAX_LINKS:,} links", Malformed)
    turns = range(agents) if order is None else order
    place = {agent: k for k, agent in enumerate(turns[: agents + 1]) if type(agent) is int}
    listed = len(turns) == agents and sorted(place) == list(range(agents))
    require(listed, "hints.order: expected each of the network's agents once", Malformed)
    rows = [{k: 0} for k in range(agents)]
    for link in links:
        pair = type(link) is list and [place.get(n, -1) if type(n) is int else -1 for n in link]
        i, j = sorted(pair) if pair and len(pair) == 2 else (-1, -1)
        require(
            0 <= i < j and j not in rows[i], "network.links: expected distinct pairs", Malformed
        )
        rows[i][j], rows[i][i], rows[j][j] = -1, rows[i][i] + 1, rows[j][j] + 1
    work, filled = 0, [set(row) for row in rows if order is not None]
    for k, row in enumerate(filled):
        work += len(row) * (len(row) - 1) // 2
        require(work <= MAX_WORK, "network: too large to check in this order", Malformed)
        if later := row - {k}:
            filled[min(later)] |= later
    return rows


# The spectrum.


def negatives(upper: list[dict[int, int]], x: Fraction, up: bool, bits: int) -> int | None:
    """A bound on the number of eigenvalues below x, or None if `bits` are too few.

    It writes 4^bits·(L − x·I) ∓ room·I = F·S·Fᵀ + E, with F triangular and invertible, S a diagonal
    of signs, and ‖E‖ < room. The laws of Sylvester and Weyl then make S's negatives the bound.
    """
    room, count = 1 << 4 * bits // 3, 0
    shift = x * 4**bits // 1 + (room if up else -room)
    rows = [defaultdict(int, {j: entry << 2 * bits for j, entry in row.items()}) for row in upper]
    for k, row in enumerate(rows):
        pivot = row.pop(k) - shift
        sign, root = (-1 if pivot < 0 else 1), isqrt(abs(pivot)) + 1
        if 2 * root * len(rows) >= room:  # Each entry of E in row or column k is below 2·root.
            return None
        count += sign < 0
        column = sorted((i, entry // root) for i, entry in row.items())
        for start, (i, entry) in enumerate(column):
            target, multiplier = rows[i], sign * entry
            for j, other in column[start:]:
                target[j] -= multiplier * other
        row.clear()
    return count


def is_bound(upper: list[dict[int, int]], index: int, x: Fraction, up: bool) -> bool:
    """Whether x is shown to bound the index-th smallest eigenvalue, counting from 1."""
    for bits in (90, 300):
        count = negatives(upper, x, not up, bits)
        if count is not None and (count >= index) == up:
            return True
    return False


def is_exact_ceiling(upper: list[dict[int, int]], x: int) -> bool:
    """Whether λN <= x, exactly: x·I − L is positive semidefinite."""
    return is_semidefinite(upper, x, -1, 0)


def is_exact_floor(upper: list[dict[int, int]], x: int) -> bool:
    """Whether λ2 >= x, exactly: L − x·I is positive semidefinite once x·1·1ᵀ is added."""
    return is_semidefinite(upper, -x, 1, x)


def is_semidefinite(upper: list[dict[int, int]], shift: int, sign: int, fill: int) -> bool:
    """Whether shift·I + sign·L + fill·1·1ᵀ is, by Bareiss's exact elimination."""
    agents, previous = range(len(upper)), 1
    rows = [
        [shift * (i == j) + sign * upper[min(i, j)].get(max(i, j), 0) + fill for j in agents]
        for i in agents
    ]
    while rows:
        pivot, *top = rows.pop(0)
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        pivot = pivot or previous  # A row of zeros is just dropped.
        rows = [
            [(pivot * v - r[0] * top[j]) // previous for j, v in enumerate(r[1:])] for r in rows
        ]
        previous = pivot
    return True


def check_spectrum(upper: list[dict[int, int]], lambda2: Any, lambda_max: Any) -> None:
    agents, high = len(upper), lambda_max[1]
    # λN is at most N, and at most the largest sum of degrees across a link (Anderson and Morley).
    sums = (row[i] + upper[j][j] for i, row in enumerate(upper) for j in row if j != i)
    shown = high >= min(agents, max(sums, default=0)) or is_bound(upper, agents, high, True)
    if not shown and high.denominator == 1 and agents <= MAX_EXACT_AGENTS:
        shown = is_exact_ceiling(upper, int(high))
    require(shown, "lambda_max: the upper bound")
    low, complete = lambda2[0], sum(map(len, upper)) == agents * (agents + 1) // 2
    shown = (complete and low <= agents) or is_bound(upper, 2, low, False)
    if not shown and low.denominator == 1 and agents <= MAX_EXACT_AGENTS:
        shown = is_exact_floor(upper, int(low))
    require(shown, "lambda2: the lower bound")
    require(lambda2[1] >= high or is_bound(upper, 2, lambda2[1], True), "lambda2: the upper bound")
    require(is_bound(upper, agents, lambda_max[0], False), "lambda_max: the lower bound")


def check_uncontradicted(upper: list[dict[int, int]], lambda2: Any, lambda_max: Any) -> None:
    """Cheap reasons to doubt an assumed spectrum. To pass these proves nothing."""
    agents, links = len(upper), [(i, j) for i, row in enumerate(upper) for j in row if j != i]
    near: list[list[int]] = [[] for _ in upper]
    for i, j in links:
        near[i].append(j)
        near[j].append(i)
    queue = [0]
    for _ in range(2):  # The second search starts from an agent far from the first.
        queue, hops = queue[-1:], {queue[-1]: 0}
        for i in queue:
            queue += [j for j in near[i] if j not in hops]
            hops.update((j, hops[i] + 1) for j in near[i] if j not in hops)
    require(len(hops) == agents, "network: that its links connect it")
    # The agents' distances from that one give a Rayleigh quotient, which is at least λ2.
    energy = sum((hops[i] - hops[j]) ** 2 for i, j in links)
    variance = sum(h * h for h in hops.values()) - Fraction(sum(hops.values()) ** 2, agents)
    least, most = min(map(len, near)), max(map(len, near))
    ceiling = min(energy / variance, Fraction(least * agents, agents - 1))
    require(lambda2[0] <= ceiling, "lambda2: the lower bound, which the links contradict,")
    require(lambda_max[1] > most, "lambda_max: the upper bound, which the links contradict,")


@lru_cache(maxsize=4)
def check_network(rows: Any, conditional: bool, lambda2: Any, lambda_max: Any) -> None:
    """This takes longest, so several certificates for one network share it."""
    check = check_uncontradicted if conditional else check_spectrum
    check(list(map(dict, rows)), lambda2, lambda_max)


# The threshold. A Scaled (entries, e) is a non-negative 2×2 matrix or a column, times 2^e.

Scaled = tuple[list[int], int]


def divide(top: int, bottom: int, up: bool) -> int:
    return -(-top // bottom) if up else top // bottom


def aligned(first: Scaled, second: Scaled, up: bool) -> tuple[list[int], list[int], int]:
    """Two columns with one exponent."""
    twos = max(first[1], second[1])
    ones, others = (
        [-(-x >> (twos - e)) if up else x >> (twos - e) for x in entries]
        for entries, e in (first, second)
    )
    return ones, others, twos


def larger(first: Scaled, second: Scaled) -> Scaled:
    """An upper bound on both columns."""
    ones, others, twos = aligned(first, second, True)
    return list(map(max, ones, others)), twos


def plus(first: Scaled, second: Scaled, up: bool) -> Scaled:
    """The sum of two columns. The second may be negative."""
    ones, others, twos = aligned(first, second, up)
    return ([x + y for x, y in zip(ones, others, strict=True)], twos) if any(second[0]) else first


class Numbers:
    """Bounds on roots, logarithms and products, and on the κ's of one certificate."""

    def __init__(self, claims: dict[str, Any], bits: int) -> None:
        self.claims, self.bits, self.one = claims, bits, 1 << bits
        self.ln_step = lru_cache(None)(lambda k, up: self.ln_series(k, 256, up))
        self.ln2 = [self.ln_step(512, up) for up in (False, True)]
        self.ln10 = [self.ln(10, up) for up in (False, True)]
        self.kappas = [self.constants(up) for up in (False, True)]

    def fixed(self, x: Fraction, up: bool) -> int:
        return divide(x.numerator << self.bits, x.denominator, up)

    def sqrt(self, x: Fraction, up: bool) -> Fraction:
        return Fraction(isqrt(self.fixed(x * self.one, up)) + up, self.one)

    def ln_series(self, p: int, q: int, up: bool) -> int:
        """2^bits·ln(p/q) for q <= p <= 2q, as 2·Σ z^k/k over odd k, with z = (p−q)/(p+q) <= 1/3."""
        term, total, k = divide((p - q) << self.bits, p + q, up), 0, 1
        square = divide(term * term, self.one, up)
        while term > 1:
            total, term, k = total + divide(term, k, up), divide(term * square, self.one, up), k + 2
        return 2 * (total + 2 * up)

    def ln(self, x: Fraction | int, up: bool, twos: int = 0) -> Fraction:
        """ln(x·2^twos)."""
        require(x > 0, "hints.blocks: a positive lower bound on gamma")
        p, q = x.numerator << x.denominator.bit_length(), x.denominator << x.numerator.bit_length()
        twos += x.numerator.bit_length() - x.denominator.bit_length() - (p < q)
        p <<= p < q
        k = 256 * p // q  # The series is quick for p/q over k/256, which is just above 1.
        series = self.ln_step(k, up) + self.ln_series(256 * p, k * q, up)
        return Fraction(series + twos * self.ln2[up == (twos > 0)], self.one)

    def exp(self, x: Fraction, up: bool) -> Fraction:
        """e^x for 0 <= x <= 256, by Taylor's series for x/512 and nine squarings."""
        small, term, total, k = self.fixed(x / 512, up), self.one, 0, 1
        while term > 1:
            total, term, k = total + term, divide(divide(term * small, self.one, up), k, up), k + 1
        total += 2 * up
        for _ in range(9):
            total = divide(total * total, self.one, up)
        return Fraction(total, self.one)

    def from_log10(self, claim: Fraction, up: bool) -> Fraction:
        return claim * self.ln10[up == (claim > 0)]

    def constants(self, up: bool) -> tuple[Fraction, Fraction, Fraction]:
        """κ1, κ2 and κ3."""
        s, agents = self.claims["s"], Fraction(self.claims["network"]["agents"])
        if self.claims.get("threshold") == "paper":
            return 1 + self.sqrt(agents, up), 2 * self.sqrt(agents, up), Fraction(1)
        kappa1, spread = self.sqrt(s * agents, up), s * (1 - s)
        return kappa1, kappa1 + self.sqrt(spread * agents, up), s + self.sqrt(spread / agents, up)

    def times(self, matrix: Scaled, right: Scaled, up: bool) -> Scaled:
        ((a, b, c, d), twos), (entries, more) = matrix, right
        columns = list(zip(entries[: len(entries) // 2], entries[len(entries) // 2 :], strict=True))
        exact = [p * x + q * y for p, q in ((a, b), (c, d)) for x, y in columns]
        extra = max(max(exact).bit_length() - self.bits, 0)
        return [-(-x >> extra) if up else x >> extra for x in exact], twos + more + extra

    def ln_gamma(self, column: Scaled, up: bool) -> Fraction:
        return self.ln(sum(column[0]), up, column[1])

    def column(self, first: Fraction | int, second: Fraction, up: bool) -> Scaled:
        twos = second.denominator.bit_length()
        return [self.fixed(Fraction(x) * 2**twos, up) for x in (first, second)], -self.bits - twos

    def start(self, up: bool) -> Scaled:
        return self.column(0, self.claims["eta"], up)

    def check_scale(self, decay: dict[str, Any], high: Scaled) -> Fraction:
        """Check that the scale is at least (1 + ρ)·max(γ₁/ρ, γ₂), and return the ln of that."""
        ((gamma1, gamma2), twos), rho = high, decay["rho"]
        scale = self.ln((1 + rho) * max(gamma1 / rho, gamma2), True, twos)
        require(scale <= self.from_log10(decay["log10_scale"], False), "decay: log10_scale")
        return scale

    def check_levels(
        self, ln_gamma: Callable[[int, bool], Fraction], highest_from: Callable[[int], Fraction]
    ) -> None:
        """Check `log10_gamma`, `peak` and `target`, from bounds on ln γ at and after a time."""
        claims, peak, target = self.claims, self.claims["peak"], self.claims["target"]
        for name, (low, high), at, highest in (
            ("log10_gamma", claims["log10_gamma"], claims["at"], ln_gamma(claims["at"], True)),
            ("peak", peak["log10_gamma"], peak["at"], highest_from(0)),
        ):
            below = self.from_log10(low, True) <= ln_gamma(at, False)
            require(below and highest <= self.from_log10(high, False), f"{name}: the enclosure")
        if target:
            tolerance, highest = target["tolerance"], highest_from(target["iterations"])
            require(tolerance > 0 and highest <= self.ln(tolerance, False), "target: the tolerance")
        require(claims["polynomial"]["tau0"] >= 0, "polynomial: tau0 >= 0")


class Bounds(Numbers):
    """Bounds on the quantities of SIU's recursion."""

    def __init__(self, claims: dict[str, Any], horizon: int) -> None:
        self.gains = claims["gains"]
        super().__init__(
            claims, 128 + horizon.bit_length() + 2 * (1 // self.gains["a"]).bit_length()
        )

    def steps(self, t: int, up: bool) -> list[Fraction]:
        """α_t and β_t of (8)."""
        gains, ln = self.gains, self.ln(t + 1, not up)
        pairs = (gains["a"], gains["tau1"]), (gains["b"], gains["tau2"])
        return [scale / self.exp(tau * ln, not up) for scale, tau in pairs]

    def matrix(self, same: list[Fraction], other: list[Fraction], up: bool) -> list[Fraction]:
        """M of (10), from bounds on (α, β) on the `same` side as `up`, and on the `other`."""
        claims, (kappa1, kappa2, kappa3), (alpha, beta) = self.claims, self.kappas[up], same
        mixing = 1 - other[1] * claims["lambda2"][not up]
        if claims["threshold"] == "sharp":
            mixing = max(mixing, alpha + beta * claims["lambda_max"][up] - 1)
        last = 1 - other[0] * (1 - 2 * claims["s"])
        entries = mixing + kappa1 * alpha, kappa2 * alpha, kappa3 * alpha, last
        return [max(entry, Fraction(0)) for entry in entries]


def walk(bounds: Bounds) -> tuple[dict[int, list[Scaled]], list[tuple[int, Fraction]]]:
    """(γ₁, γ₂) from below and above between blocks; and each block's end, with ln γ's top in it.

    α and β fall, so one pair of matrices encloses M over a block. None has a negative entry.
    """
    columns = [bounds.start(up) for up in (False, True)]
    t, states, tops, most = 0, {0: columns}, [], bounds.steps(0, True)
    for doublings, repeats in bounds.claims["hints"]["blocks"]:
        for _ in range(repeats):
            t += 1 << doublings
            least, (low, high) = bounds.steps(t - 1, False), columns
            under = (
                [bounds.fixed(x, False) for x in bounds.matrix(least, most, False)],
                -bounds.bits,
            )
            over = [bounds.fixed(x, True) for x in bounds.matrix(most, least, True)], -bounds.bits
            top = high  # After k doublings, it bounds the block's first 2^k columns.
            for _ in range(doublings):
                top = larger(top, bounds.times(over, top, True))
                under, over = bounds.times(under, under, False), bounds.times(over, over, True)
            states[t] = columns = [bounds.times(under, low, False), bounds.times(over, high, True)]
            tops.append((t, bounds.ln_gamma(top, True)))
            most = bounds.steps(t, True)
    return states, tops


def check_decay(bounds: Bounds, decay: dict[str, Any], high: Scaled) -> Fraction:
    """Check M(t)·(ρ, 1) <= (1 − c·α_t)·(ρ, 1) for all later t, and return ln of the scale.

    Divided by α_t, the second row is constant, and the first gets easier as α, β and α/β fall.
    """
    rho, rate, claims = decay["rho"], decay["rate"], bounds.claims
    require(rho > 0 and rate > 0, "decay: a positive rho and rate")
    least, most = (bounds.steps(decay["from"], up) for up in (False, True))
    m11, m12, _, _ = bounds.matrix(most, least, True)
    second = bounds.kappas[True][2] * rho + rate <= 1 - 2 * claims["s"]
    require(second and m11 + m12 / rho <= 1 - rate * most[0], "decay: the contraction")
    return bounds.check_scale(decay, high)


def check_threshold(claims: dict[str, Any], horizon: int) -> None:
    bounds, peak = Bounds(claims, horizon), claims["peak"]
    states, tops = walk(bounds)
    times = [claims["at"], peak["at"], *(decay["from"] for decay in claims["decay"])]
    require(set(times) <= states.keys() and times[-1] == horizon, "hints.blocks: the stated times")
    # The last decay bound takes over where the blocks end, and never rises above its scale.
    tail = [check_decay(bounds, d, states[d["from"]][1]) for d in claims["decay"]][-1]

    def highest_from(start: int) -> Fraction:
        return max([tail, *(top for end, top in tops if end > start)])

    bounds.check_levels(lambda t, up: bounds.ln_gamma(states[t][up], up), highest_from)
    tau0, rate = claims["polynomial"]["tau0"], claims["decay"][-1]["rate"]
    # With p = 1 − τ1 and u = (t+1)^p, ln((t+1)^τ0·γ_t) <= tail + (τ0·ln u − c·a·(u − u_T))/p.
    # That is concave in u, and greatest at u = τ0/(c·a); and c·a·u_T = c·α_T·(T+1).
    slow, fast = (rate * bounds.steps(horizon, up)[0] * (horizon + 1) for up in (False, True))
    rise = tau0 * bounds.ln(horizon + 1, True)
    if slow < tau0:
        turn = bounds.ln(tau0 / (rate * bounds.gains["a"]), True)
        rise = (tau0 * (turn - 1) + fast) / (1 - bounds.gains["tau1"])
    highest = max([tail + rise, *(top + tau0 * bounds.ln(end, True) for end, top in tops)])
    require(highest <= bounds.from_log10(claims["polynomial"]["log10_R"], False), "polynomial: R")


def epoch_shrink(numbers: Numbers, up: bool) -> Fraction:
    """ε, from r^R with r <= 1. Each of its three forms rises with r."""
    epoch, one, loss = numbers.claims["epoch"], numbers.one, numbers.claims["link_loss"]
    (low, high), chebyshev = epoch["spectrum"], epoch["consensus"] == "chebyshev"
    ratio = (high - low) / (low + high + 2 * numbers.sqrt(low * high, not up) * chebyshev)
    if loss:
        b = 2 / ((1 - loss) * low + (1 if "loss" in epoch else 1 - loss) * high + 2 * loss)
        pull = b * (1 - loss) * low
        ratio = (1 - pull) ** 2 + 2 * b * loss * pull
    base, power = numbers.fixed(ratio, up), one
    for bit in bin(epoch["rounds"])[2:]:
        power = divide(power * power * (base if bit == "1" else one), one * one, up)
    if chance := numbers.claims["probabilistic"]:  # Each epoch gets an equal share of the risk.
        share = chance["risk"] / max(1, chance["horizon"] // epoch["rounds"])
        return numbers.sqrt(Fraction(power, one) / share, up)
    return Fraction(2 * power * one, one**2 + power**2) if chebyshev else Fraction(power, one)


class Epochs(Numbers):
    """Bounds on the accelerated estimator's threshold, which an epoch takes from g to M·g + h."""

    def __init__(self, claims: dict[str, Any]) -> None:
        super().__init__(claims, 1024)
        self.rounds = claims["epoch"]["rounds"]
        self.jumps = [[self.first_jump(up)] for up in (False, True)]

    def rule(self, up: bool) -> list[Fraction]:
        """M and h."""
        claims, shrink = self.claims, epoch_shrink(self, up)
        a, (kappa1, kappa2, kappa3) = claims["epoch"]["gain"], self.kappas[up]
        root, push = self.sqrt(Fraction(claims["network"]["agents"]), up), a * claims["noise"]
        return [
            *(shrink * (max(1, a - 1) + kappa1 * a), shrink * kappa2 * a),
            *(kappa3 * a, 1 - a * (1 - 2 * claims["s"])),
            *(push * shrink * root, push + self.rounds * claims["drift"]),
        ]

    def first_jump(self, up: bool) -> tuple[Scaled, Scaled]:
        *matrix, first, second = self.rule(up)
        return ([self.fixed(x, up) for x in matrix], -self.bits), self.column(first, second, up)

    def jump(self, column: Scaled, doublings: int, up: bool) -> Scaled:
        """2^doublings epochs later."""
        jumps = self.jumps[up]
        if doublings == len(jumps):
            matrix, added = jumps[-1]
            jumps.append((self.times(matrix, matrix, up), self.jump(added, doublings - 1, up)))
        return plus(self.times(jumps[doublings][0], column, up), jumps[doublings][1], up)

    def state(self, epoch: int, up: bool) -> Scaled:
        column = self.start(up)
        for bit in range(epoch.bit_length()):
            later = self.jump(column, bit, up)
            column = later if epoch >> bit & 1 else column
        return column

    def ln_bound(self, column: Scaled, into: int, up: bool) -> Fraction:
        """ln(γ₁ + γ₂ + into·δ)."""
        return self.ln_gamma(plus(column, self.column(0, into * self.claims["drift"], up), up), up)

    def check_floor(self) -> None:
        """An epoch does not raise the hint's (γ₁, γ₂), and `floor` adds the most that θ moves."""
        claims, (m11, m12, m21, m22, first, second) = self.claims, self.rule(True)
        f1, f2 = claims["hints"]["floor"]
        kept = m11 * f1 + m12 * f2 + first <= f1 and m21 * f1 + m22 * f2 + second <= f2
        moved = (self.rounds - 1) * claims["drift"]
        require(kept and f1 + f2 + moved <= claims["floor"], "floor: the bound")

    def check_decay(self, decay: dict[str, Any]) -> tuple[Fraction, Fraction]:
        """Check a decay bound. Return ln of its scale, and ln of that scale plus the floor."""
        rho, rate, (epoch, rest) = decay["rho"], decay["rate"], divmod(decay["from"], self.rounds)
        require(rho > 0 and rate > 0 and not rest, "decay: a positive rho and rate, at an epoch")
        m11, m12, m21, m22, _, _ = self.rule(True)
        require(max(m11 + m12 / rho, m21 * rho + m22) <= 1 - rate, "decay: the contraction")
        f1, f2 = self.claims["hints"]["floor"]
        (first, second), twos = plus(self.state(epoch, True), self.column(-f1, -f2, True), True)
        scale = self.check_scale(decay, ([first, max(second, 1)], twos))
        top = [0, -(-(1 + rho) * max(first / rho, second, 1) // 1)], twos
        return scale, self.ln_gamma(
            plus(top, self.column(0, self.claims["floor"], True), True), True
        )


def check_epochs(claims: dict[str, Any]) -> None:
    """Jumps give γ at any epoch. Single epochs lead from a stated time to a decay bound."""
    epochs, rounds = Epochs(claims), claims["epoch"]["rounds"]
    require(epoch_shrink(epochs, True) <= claims["shrink"], "shrink: the bound")
    epochs.check_floor()
    tails = {d["from"] // rounds: (*epochs.check_decay(d), d["rate"]) for d in claims["decay"]}

    def onwards(start: int, into: int) -> tuple[list[Fraction], list[int]]:
        """The epochs of the decay bounds within reach, and ln γ from `start` up to the last."""
        stops = sorted(epoch for epoch in tails if epoch <= start + MAX_WALK)
        require(stops, f"decay: a bound within {MAX_WALK:,} epochs")
        column, walked = epochs.state(start, True), []
        for _ in range(start, stops[-1]):
            walked.append(epochs.ln_bound(column, into, True))
            column = epochs.jump(column, 0, True)
        return walked, stops

    def highest_from(t: int) -> Fraction:
        walked, stops = onwards(t // rounds, rounds - 1)
        return min(max([*walked[: max(k - t // rounds, 0)], tails[k][1]]) for k in stops)

    epochs.check_levels(
        lambda t, up: epochs.ln_bound(epochs.state(t // rounds, up), t % rounds, up), highest_from
    )
    # In epoch k, t + 1 <= (k+1)·R. Then τ0·ln(k+1) − c·k is concave, and greatest at k + 1 = τ0/c.
    (walked, (stop, *_)), tau0 = onwards(0, 0), claims["polynomial"]["tau0"]
    scale, _, rate = tails[stop]
    turn = max(stop + 1, tau0 / rate)
    highest = [scale + tau0 * epochs.ln(turn * rounds, True) - rate * (turn - stop - 1)]
    highest += [walked[k] + tau0 * epochs.ln((k + 1) * rounds, True) for k in range(stop)]
    limit = epochs.from_log10(claims["polynomial"]["log10_R"], False)
    require(max(highest) <= limit, "polynomial: R")


def admit(claims: dict[str, Any], listed: tuple[str, ...], facts: list[bool]) -> None:
    """Check the hypotheses: three that every estimator has, and then its own `facts`."""
    s, agents = claims["s"], claims["network"]["agents"]
    lambda2, lambda_max = claims["lambda2"], claims["lambda_max"]
    shared = [0 < 2 * s < 1, claims["max_attacked"] < s * agents, claims["eta"] > 0]
    for statement, holds in zip(listed, shared + facts, strict=True):
        require(holds, f"hypotheses: {statement}")
    require(tuple(claims["hypotheses"]) == listed, "hypotheses: the list")
    require(agents >= 2 and lambda2[0] <= lambda2[1] <= lambda_max[1], "lambda2: the interval")
    require(0 < lambda_max[0] <= lambda_max[1], "lambda_max: the interval")
    # Every connected network has 4/N² <= λ2 <= λN <= N, and λN >= 3 unless N = 2.
    possible = lambda2[0] <= agents and lambda2[1] * agents**2 >= 4
    require(possible, "lambda2: the interval, which no network of that size has,")
    possible = lambda_max[0] <= agents and min(agents, 3) <= lambda_max[1]
    require(possible, "lambda_max: the interval, which no network of that size has,")
    large = agents > ALWAYS_PROVED_AGENTS
    require(large or not claims["conditional"], f"conditional: N > {ALWAYS_PROVED_AGENTS:,}")


def verify_siu(claims: dict[str, Any]) -> None:
    require(claims["threshold"] in ("paper", "sharp"), "threshold: not paper or sharp", Malformed)
    blocks = claims["hints"]["blocks"]
    few = sum(n for _, n in blocks) <= MAX_BLOCKS and sum(k * n for k, n in blocks) <= MAX_DOUBLINGS
    require(few, f"hints.blocks: the limit is {MAX_BLOCKS:,} blocks, and fewer if long", Malformed)
    horizon = sum(n << min(k, 200) for k, n in blocks)
    require(horizon <= MAX_TIME, "hints.blocks: the limit is 1e60 iterations", Malformed)
    s, (a, b, tau1, tau2) = claims["s"], (claims["gains"][k] for k in ("a", "b", "tau1", "tau2"))
    require(not 0 < a < Fraction(1, 10**30), "gains.a: the limit is 1e-30", Malformed)
    wide = claims["threshold"] == "paper" and tuple(claims["hypotheses"]) == LARGE_GAIN
    listed, share = (LARGE_GAIN, 1 - 2 * s) if wide else (HYPOTHESES, 1 - s)
    facts = [0 < a * share <= 1, 0 < tau2 < tau1 < 1, claims["lambda2"][0] > 0]
    admit(claims, listed, [*facts, 0 < b * claims["lambda_max"][1] <= 1])
    check_threshold(claims, horizon)


def verify_accelerated(claims: dict[str, Any]) -> None:
    epoch, (low, high) = claims["epoch"], claims["epoch"]["spectrum"]
    known = epoch["consensus"] in ("chebyshev", "plain") and epoch["rounds"] > 0
    require(known, "epoch: expected one round or more, chebyshev or plain", Malformed)
    facts = [0 < epoch["gain"] * (1 - claims["s"]) <= 1, 0 < low <= claims["lambda2"][0]]
    admit(claims, ACCELERATED, [*facts, claims["lambda_max"][1] <= high])
    loss, chance = claims["link_loss"], claims["probabilistic"]
    sizes = claims["noise"], claims["drift"], loss, *claims["hints"]["floor"]
    require(min(sizes) >= 0 and loss < 1, "noise, drift and link_loss: their ranges")
    require(epoch.get("loss", loss) == loss, "link_loss: that it is epoch.loss")
    require(bool(loss) == bool(chance), "probabilistic: given just when links fail")
    if chance:
        require(epoch["consensus"] == "plain", "epoch: plain rounds where links fail")
        last = max(claims["at"], claims["target"]["iterations"] if claims["target"] else 0)
        require(0 < chance["risk"] < 1 and last <= chance["horizon"], "probabilistic: its ranges")
    check_epochs(claims)


# The tree estimator. As in its model, an error counts in 2k-ths of a reading.


def tree_levels(claims: dict[str, Any]) -> list[list[int]]:
    """The agents by their hops from the root, if `parents` is a tree of the network's links."""
    agents, links = claims["network"]["agents"], claims["network"]["links"]
    parents, root = claims["parents"], claims["tree"]["root"]

    def are_agents(numbers: Any, size: int) -> bool:
        listed = type(numbers) is list and len(numbers) == size
        return listed and all(type(n) is int and 0 <= n < agents for n in numbers)

    require(all(are_agents(link, 2) for link in links), "network.links: expected pairs", Malformed)
    require(are_agents(parents, agents), "parents: expected an agent for each agent", Malformed)
    require(root < agents and parents[root] == root, "tree.root: that it is its own parent")
    linked, children = {(min(link), max(link)) for link in links}, defaultdict(list)
    for n, parent in enumerate(parents):
        if n != root:
            require((min(n, parent), max(n, parent)) in linked, "parents: that each is a neighbour")
            children[parent].append(n)
    levels = [[root]]
    while level := [child for n in levels[-1] for child in children[n]]:
        levels.append(level)
    require(sum(map(len, levels)) == agents, "parents: that they all lead to the root")
    return levels


def lateness(
    levels: list[list[int]], parents: list[int], shares: list[Fraction], time: int, one: int
) -> list[int]:
    """For each agent, `one` times an upper bound on the chance that its path takes over `time`.

    Entry f of a tail is the chance of more than f failures. A path that loses nothing has none.
    """
    late, work = [one] * len(parents), 0
    tails: dict[int, list[int]] = {levels[0][0]: []}
    late[levels[0][0]] = 0
    for depth, level in enumerate(levels[1 : time + 1], 1):
        above, tails, alike = tails, {}, dict[tuple[int, Fraction], list[int]]()
        for n in level:
            before, share = above[parents[n]], shares[n]
            tail = before if share == 1 else alike.setdefault((id(before), share), [])
            if share < 1 and not tail:
                work, last, (top, bottom) = work + time - depth, one, share.as_integer_ratio()
                require(work <= MAX_CROSSINGS, "delivery: too many paths to check", Malformed)
                for failures in range(time - depth + 1):
                    crossed = top * before[failures] if before else 0
                    tail.append(last := divide((bottom - top) * last + crossed, bottom, True))
            tails[n], late[n] = tail, tail[time - depth] if tail else 0
    return late


def check_wave(claims: dict[str, Any], risk: Fraction) -> None:
    """Except with `risk`, the root publishes within `up`, and all have that `down` later."""
    levels, parents, k = tree_levels(claims), claims["parents"], claims["tree"]["summary"]
    agents, up, uniform = len(parents), claims["up"], [1 - claims["link_loss"]] * 2
    pairs = [uniform] * agents
    if claims["delivery"] is not None:
        pairs = [shaped(pair, PAIR, "delivery") for pair in claims["delivery"]]
        fits = len(pairs) == agents and all(0 <= share <= 1 for pair in pairs for share in pair)
        require(fits, "delivery: expected two shares for each agent", Malformed)
    # The root has then heard at most the tree cut off at `up` hops, and has at most its error.
    sizes, error = [1] * agents, 0
    for n in (n for level in reversed(levels[1 : up + 1]) for n in level):
        sizes[parents[n]] += sizes[n]
        error += sizes[n] * (sizes[n] > k)
    need = 2 * claims["max_attacked"] + error // k + 1
    one = 1 << 128 + (risk.denominator // max(risk.numerator, 1)).bit_length()
    # If it has fewer than it needs, more than c − need of the c quickest are late: Markov.
    expected = accumulate(sorted(lateness(levels, parents, [p for p, _ in pairs], up, one)))
    rising = (divide(total, c - need + 1, True) for c, total in enumerate(expected, 1) if c >= need)
    missed = min(rising, default=one)
    require(missed <= risk * one, "up: that the root has published by then")
    late, inner = (
        lateness(levels, parents, [p for _, p in pairs], claims["down"], one),
        set(parents),
    )
    missed += sum(chance for n, chance in enumerate(late) if n not in inner)
    require(missed <= risk * one, "down: that every agent has the result by then")


def verify_tree(claims: dict[str, Any]) -> None:
    s, eta, noise, drift, floor = (claims[key] for key in ("s", "eta", "noise", "drift", "floor"))
    (k, period), agents = (
        map(claims["tree"].get, ("summary", "period")),
        claims["network"]["agents"],
    )
    most = 0 < s * agents - claims["max_attacked"] <= 1  # The root takes its S from s.
    require(0 < 2 * s < 1 and most, "max_attacked: the last count below s*N < N/2")
    require(min(eta, k) > 0 <= min(noise, drift), "eta, summary, noise and drift: their ranges")
    require(0 <= claims["link_loss"] < 1, "link_loss: its range")
    require(not (claims["link_loss"] and claims["delivery"]), "link_loss: 0 beside delivery")
    require(not claims["conditional"], "conditional: false")
    require(0 < claims["up"] <= period, "tree.period: that it is at least up")
    finish, chance, target = (
        claims["up"] + claims["down"],
        claims["probabilistic"],
        claims["target"],
    )
    risk, horizon = (chance["risk"], chance["horizon"]) if chance else (Fraction(0), None)
    last = max(claims["at"], target["iterations"] if target else 0)
    require(0 <= risk < 1 and (horizon is None or last <= horizon), "probabilistic: its ranges")
    if chance and drift:  # A result grows old, so every wave must arrive.
        require(horizon is not None, "probabilistic: a horizon, since theta drifts")
        risk /= (horizon or 0) // period + 1
    check_wave(claims, risk)
    require(not noise or claims["dimension"], "dimension: that it is given, with noise")

    def covers(bound: Fraction, t: int) -> bool:
        """Whether `bound` is at least every error at iteration t."""
        left = bound - drift * min(t, period + finish - 1)
        known = left >= 0 and left**2 >= (claims["dimension"] or 0) * noise**2
        return known and (t >= finish or left >= eta)

    require(covers(floor, period + finish), "floor: the bound")
    require(covers(claims["gamma"], claims["at"]), "gamma: the bound")
    if target:
        times = [period + finish, *[finish - 1] * (target["iterations"] < finish)]
        require(all(covers(target["tolerance"], t) for t in times), "target: the tolerance")


def read(document: Any) -> dict[str, Any]:
    """The claims in exact numbers. Version 1 names no estimator, and is about SIU."""
    known = isinstance(document, dict) and document.get("format") == FORMAT
    require(known, f'expected a mapping with "format": "{FORMAT}"', Malformed)
    version = shaped(document.get("version"), int, "version")
    later = f"version: expected 1 to {VERSION}; a later one needs a later siu-verify"
    require(1 <= version <= VERSION, later, Malformed)
    if version == 1:
        return shaped(document, SHAPE | SHAPES["siu"], "certificate")
    estimator = document.get("estimator")
    if (version, estimator) == (3, "tree"):
        return shaped(document, TREE, "certificate")
    later = "estimator: expected siu, accelerated or tree; another needs a later siu-verify"
    require(estimator in list(SHAPES), later, Malformed)
    shape: dict[str, Any] = SHAPE | SHAPES[estimator] | {"estimator": str}
    if version == 3 and "epoch" in shape:  # Its link_loss is an upper bound. In 2 it is exact.
        shape["epoch"] = shape["epoch"] | {"loss": Fraction}
    return shaped(document, shape, "certificate")


def verify(document: Any) -> bool:
    """Raise `Malformed` or `Unproved`, or return whether the spectrum had to be assumed."""
    claims = read(document)
    if "tree" in claims:
        verify_tree(claims)
        return False
    agents, links = claims["network"]["agents"], claims["network"]["links"]
    conditional, order = claims["conditional"], claims["hints"]["order"]
    upper = None if links is None else laplacian(agents, links, None if conditional else order)
    require(conditional or None not in (links, order), "conditional: true without links or order")
    kept = claims["version"] > 1 or conditional == (upper is None)
    require(kept, "conditional: true just when links is null")
    if upper is None and claims["version"] > 1:  # λN is at least twice the links over N − 1.
        many = agents > MAX_AGENTS or claims["lambda_max"][1] * (agents - 1) > 2 * MAX_LINKS
        require(many, "network.links: null only for a network past the limits")
    (verify_accelerated if "epoch" in claims else verify_siu)(claims)
    if upper is not None:
        rows = tuple(tuple(row.items()) for row in upper)
        check_network(rows, conditional, tuple(claims["lambda2"]), tuple(claims["lambda_max"]))
    return bool(conditional)


def probabilistic(chance: dict[str, Any]) -> str:
    span = "for all time" if chance["horizon"] is None else f"up to iteration {chance['horizon']}"
    return PROBABILISTIC.format(span=span, risk=chance["risk"])


def caveats(document: dict[str, Any]) -> list[str]:
    """What lost links mean for a valid certificate."""
    if not (chance := document.get("probabilistic")):
        return []
    exact = [EXACT_LOSS.format(document["link_loss"])] * (document["version"] == 2)
    return [probabilistic(chance), *exact]


def main(arguments: list[str]) -> int:
    paths = [argument for argument in arguments if argument != "--strict"]
    try:
        require(len(paths) == 1, "usage: python checker.py [--strict] CERTIFICATE.json", Malformed)
        with open(paths[0], "rb") as file:
            document = loads(file.read(MAX_BYTES + 1))
        conditional = verify(document)
    except Unproved as error:
        print(f"invalid: not shown: {error}")
        return 1
    except (Malformed, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(CONDITIONAL if conditional else "valid", *caveats(document), sep="\n")
    return int(conditional and "--strict" in arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
