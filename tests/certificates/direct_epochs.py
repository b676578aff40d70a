"""The accelerated estimator's threshold in mpmath, epoch by epoch, and a certificate against it."""

from fractions import Fraction

import mpmath
import networkx as nx
from mpmath import mpf, sqrt


def number(value):
    return mpf(Fraction(str(value)).numerator) / Fraction(str(value)).denominator


def shrink(document):
    epoch, p = document["epoch"], number(document["link_loss"])
    (low, high), rounds = map(number, epoch["spectrum"]), epoch["rounds"]
    if chance := document["probabilistic"]:
        q = 1 - p
        b = 2 / (q * low + high + 2 * p if "loss" in epoch else q * (low + high) + 2 * p)
        rho = 1 - 2 * b * q * low + b * b * (q * q * low * low + 2 * p * q * low)
        return sqrt(rho**rounds * max(1, chance["horizon"] // rounds) / number(chance["risk"]))
    if low == high:
        return mpf(0)
    c = (high + low) / (high - low)
    return c**-rounds if epoch["consensus"] == "plain" else mpmath.sech(rounds * mpmath.acosh(c))


def gammas(document, epochs):
    """γ₁ + γ₂ at the start of each epoch."""
    s, eta, nu, delta = (number(document[key]) for key in ("s", "eta", "noise", "drift"))
    a, root = number(document["epoch"]["gain"]), sqrt(document["network"]["agents"])
    first, second, sigma, epsilon, found = 0, eta, sqrt(s * (1 - s)), shrink(document), []
    for _ in range(epochs + 1):
        found.append(first + second)
        pushed = a * root * (sqrt(s) * (first + second) + sigma * second + nu)
        first, second = (
            epsilon * (max(1, a - 1) * first + pushed),
            a * (s + sigma / root) * first + (1 - (1 - 2 * s) * a) * second + a * nu,
        )
        second += document["epoch"]["rounds"] * delta
    return found


@mpmath.workdps(60)
def false_claims(document, epochs=200):
    """The keys whose claims fail within so many epochs."""
    rounds, delta, floor = (
        document["epoch"]["rounds"],
        *map(number, (document["drift"], document["floor"])),
    )
    walk, peak, target = gammas(document, epochs), document["peak"], document["target"]
    tops = [gamma + (rounds - 1) * delta for gamma in walk]
    graph = nx.empty_graph(document["network"]["agents"])
    graph.add_edges_from(document["network"]["links"])
    spectrum, (low, high) = nx.laplacian_spectrum(graph), map(number, document["epoch"]["spectrum"])
    s, polynomial = number(document["s"]), document["polynomial"]

    def inside(t, interval):
        level = mpmath.log10(walk[t // rounds] + t % rounds * delta)
        return number(interval[0]) <= level <= number(interval[1])

    def decays(bound):
        scale, factor = 10 ** number(bound["log10_scale"]), 1 - number(bound["rate"])
        later = tops[bound["from"] // rounds :]
        return all(top <= floor + scale * factor**k for k, top in enumerate(later))

    def power(k):
        return 10 ** number(polynomial["log10_R"]) / ((k + 1) * rounds) ** number(
            polynomial["tau0"]
        )

    holds = {
        "hypotheses": number(document["epoch"]["gain"]) * (1 - s) <= 1 + mpf("1e-50")
        and document["max_attacked"] < s * len(graph)
        and low - 1e-12 <= spectrum[1] <= spectrum[-1] <= high + 1e-12,
        "shrink": shrink(document) <= number(document["shrink"]),
        "log10_gamma": inside(document["at"], document["log10_gamma"]),
        "peak": inside(peak["at"], peak["log10_gamma"])
        and mpmath.log10(max(tops)) <= number(peak["log10_gamma"][1]),
        "decay": all(map(decays, document["decay"])),
        "polynomial": all(top <= floor + power(k) for k, top in enumerate(tops)),
        "target": not target
        or max(tops[target["iterations"] // rounds :]) <= number(target["tolerance"]),
    }
    return {key for key, true in holds.items() if not true}
