from fractions import Fraction
from itertools import product

import mpmath
import networkx as nx
import numpy as np
import pytest
from certificates import direct
from hypothesis import given
from hypothesis import strategies as st

from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker, spectrum
from siu_verify.graphs.conversion import as_network
from siu_verify.graphs.elimination import count_below, minimum_degree_order
from siu_verify.graphs.spectrum import Spectrum

graphs = st.builds(
    lambda n, p, seed: nx.compose(nx.gnp_random_graph(n, p, seed), nx.path_graph(n)),
    st.integers(2, 16),
    st.floats(0, 1),
    st.integers(0, 999),
)


def checkers_rows(network):
    order = minimum_degree_order(network, 10**9).agents
    return checker.laplacian(network.agents, network.links.tolist(), order)


@pytest.mark.parametrize(
    ("graph", "lambda2", "lambda_max"),
    [
        (nx.path_graph(2), 2, 2),
        (nx.complete_graph(40), 40, 40),
        (nx.star_graph(999), 1, 1000),
        (nx.petersen_graph(), 2, 5),
        (nx.hypercube_graph(6), 2, 12),
        (nx.complete_bipartite_graph(20, 30), 20, 50),
        (nx.cycle_graph(3000), 4 * np.sin(np.pi / 3000) ** 2, 4),
        (
            nx.grid_2d_graph(25, 40),
            4 * np.sin(np.pi / 80) ** 2,
            4 * (np.cos(np.pi / np.array([80, 50])) ** 2).sum(),
        ),
    ],
    ids=["pair", "complete", "star", "petersen", "cube", "bipartite", "ring", "grid"],
)
def test_closed_forms_with_repeated_eigenvalues(graph, lambda2, lambda_max):
    network = as_network(graph)
    bounds = spectrum.bound_spectrum(network)
    for (low, high), value in zip(bounds, (lambda2, lambda_max), strict=False):
        assert low <= value <= high <= low * (1 + 2e-8)
    checker.check_spectrum(checkers_rows(network), bounds.lambda2, bounds.lambda_max)


@given(graphs, st.integers(-3, 170))
def test_both_eliminations_count_eigenvalues_as_numpy_does(graph, tenths):
    network, x = as_network(graph), Fraction(tenths, 10) + Fraction(1, 997)
    expected = (np.linalg.eigvalsh(network.laplacian.toarray()) < x).sum()
    assert count_below(network, minimum_degree_order(network, 10**9), x) == expected
    for up in (False, True):
        assert checker.negatives(checkers_rows(network), x, up, 90) == expected


@given(graphs)
def test_dense_enclosures_hold_the_eigenvalues_to_40_digits(graph):
    network = as_network(graph)
    with mpmath.workdps(40):
        values = mpmath.eigsy(mpmath.matrix(network.laplacian.toarray()), eigvals_only=True)
        exact = sorted(Fraction(str(value)) for value in values)
    for (low, high), value in zip(spectrum._dense_enclosures(network), exact, strict=True):
        assert low <= value <= high < low + 1e-11


@given(graphs, st.integers(0, 17))
def test_the_exact_ceiling_agrees_with_numpy(graph, x):
    expected = direct.eigenvalues(graph)[1] < x + 1e-9
    assert checker.is_exact_ceiling(checkers_rows(as_network(graph)), x) == expected


@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_the_checker_takes_the_right_side_of_an_eigenvalue_and_none_on_it(offset):
    """Petersen's graph has λ2 = 2."""
    rows, x = checkers_rows(as_network(nx.petersen_graph())), 2 + Fraction(offset, 10**50)
    assert [checker.is_bound(rows, 2, x, up) for up in (False, True)] == [offset < 0, offset > 0]


def test_with_few_bits_the_checkers_counts_are_still_bounds():
    slack = []
    for seed, bits in product(range(12), range(15, 33, 3)):
        network = as_network(nx.compose(nx.gnp_random_graph(9, 0.3, seed), nx.path_graph(9)))
        rows, values = checkers_rows(network), np.linalg.eigvalsh(network.laplacian.toarray())
        for x, up in product(np.add.outer(values[[1, -1]], [-1e-9, 1e-9]).flat, (False, True)):
            if (count := checker.negatives(rows, Fraction(x), up, bits)) is not None:
                slack.append((count - (values < x).sum()) * (1 if up else -1))
    # Most are decided, none is on the wrong side, and the bits are too few for some to be exact.
    assert len(slack) > 300 and min(slack) == 0 < max(slack)


@pytest.mark.parametrize("graph", [nx.path_graph(30), nx.barbell_graph(15, 0)])
@pytest.mark.parametrize("factors", [(1.001, 1), (0.999, 1), (1, 1.001), (1, 0.999)])
def test_a_wrong_floating_point_spectrum_is_not_proved(graph, factors):
    network = as_network(graph)
    vars(network)["spectrum"] = Spectrum(*np.multiply(direct.eigenvalues(graph), factors).tolist())
    with pytest.raises(InputError, match="could not be proved"):
        spectrum.bound_spectrum(network)


def test_a_wrong_decomposition_only_widens_the_enclosures(monkeypatch):
    network = as_network(nx.petersen_graph())
    values, vectors = np.linalg.eigh(network.laplacian.toarray())
    monkeypatch.setattr(spectrum.linalg, "eigh", lambda *_, **__: (values / 1.21, vectors * 1.1))
    assert spectrum._dense_enclosures(network)[-1][1] >= 5
    monkeypatch.setattr(spectrum.linalg, "eigh", lambda *_, **__: (values * 0.99, vectors))
    assert spectrum._dense_enclosures(network)[-1][1] >= 5


def test_a_tie_that_no_simple_bound_settles():
    network = as_network(nx.petersen_graph())
    bounds = spectrum.bounds_that_allow(network, Fraction(1, 5))
    assert bounds.lambda_max[1] == 5
    checker.check_spectrum(checkers_rows(network), bounds.lambda2, bounds.lambda_max)
    with pytest.raises(InputError, match=r"lower b to at most 0\.199999"):
        spectrum.bounds_that_allow(network, Fraction(1, 5) + Fraction(1, 10**60))


def test_a_near_tie_is_decided_on_the_right_side():
    network = as_network(nx.path_graph(4))  # λN = 2 + √2 = 3.41421356237309504880168...
    bounds = spectrum.bounds_that_allow(network, 1 / Fraction("3.414213562373095048802"))
    checker.check_spectrum(checkers_rows(network), bounds.lambda2, bounds.lambda_max)
    with pytest.raises(InputError, match="b <= 1/λN fails"):
        spectrum.bounds_that_allow(network, 1 / Fraction("3.414213562373095048801"))


@given(graphs)
def test_the_producer_and_the_checker_count_the_same_work(graph):
    network = as_network(graph)
    order = minimum_degree_order(network, 10**9)
    assert minimum_degree_order(network, order.work) == order
    assert minimum_degree_order(network, order.work - 1) is None
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checker, "MAX_WORK", order.work)
        checkers_rows(network)
        patch.setattr(checker, "MAX_WORK", order.work - 1)
        with pytest.raises(checker.Malformed, match="too large"):
            checkers_rows(network)
