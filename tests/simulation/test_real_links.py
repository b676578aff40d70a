"""Bursts and measured links: the draws, the file, and every estimator on them."""

import gzip
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from builders import small
from comparing import assert_matches_reference, link_losses, problems
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from siu_verify import InputError, certify, load_result, read_scenario, simulate, write_scenario
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.simulation.world import World, working_links
from siu_verify.workflow.sweeps.reading import read_sweep

SHARES = {
    ("a", "b"): "0.9",
    ("b", "a"): "0.25",
    ("b", "c"): "1",
    ("c", "b"): "0.5",
    ("a", "c"): "0.1",
}
CLEAN = "src,dst,pdr\n" + "".join(f"{u},{v},{share}\n" for (u, v), share in SHARES.items())
MEASURED = {"links": [[*ends, share] for ends, share in SHARES.items()]}
TRIANGLE = small(network=nx.complete_graph("abc"), attack=None, link_loss=MEASURED)


def scenario_file(folder, table=CLEAN, more="", network="network: links.csv\n"):
    (folder / "links.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
    (folder / "run.yaml").write_text(
        f"{network}link_loss: {{file: links.csv, delivery: pdr{more}}}\n"
        "theta: [3]\neta: 5\ns: 0.34\nestimator: tree\niterations: 50\n"
    )
    return folder / "run.yaml"


@pytest.mark.parametrize(("rate", "burst"), [(0.1, 5), (0.5, 1), (0.3, 1.2), (0.6, 40)])
def test_bursts_are_a_two_state_chain_that_starts_at_its_rate(rate, burst):
    scenario = small(network=nx.complete_graph(30), link_loss={"rate": rate, "burst": burst})
    conditions = World(scenario).conditions(0, 0)
    down = ~np.array([working_links(conditions, t) for t in range(300)])
    assert stats.binomtest(int(down[0].sum()), down.shape[1], rate).pvalue > 1e-3
    for before, chance in ((True, 1 - 1 / burst), (False, rate / (1 - rate) / burst)):
        after = down[1:][down[:-1] == before]
        assert stats.binomtest(int(after.sum()), len(after), chance).pvalue > 1e-3
    fresh = World(scenario).conditions(0, 0)
    for t in (200, 7, 299, 299, 0):  # A link's state does not depend on what was asked before.
        assert (working_links(fresh, t, 1) != down[t]).all()


def test_each_direction_delivers_its_own_share_independently():
    conditions, count = World(TRIANGLE).conditions(0, 0), 20_000
    up = np.array([[working_links(conditions, t, end) for end in (0, 1)] for t in range(count)])
    for seen, share in zip(up.sum(axis=0).flat, (0.9, 0.1, 1, 0.25, 0, 0.5), strict=True):
        assert stats.binomtest(int(seen), count, share).pvalue > 1e-3
    assert stats.binomtest(int(up[:, :, 0].all(axis=1).sum()), count, 0.9 * 0.25).pvalue > 1e-3


@settings(max_examples=90)
@given(problems(), st.sampled_from(["siu", "unsaturated", "accelerated"]), st.data())
def test_the_kernels_match_the_plain_version(scenario, estimator, data):
    loss, epoch = data.draw(link_losses(scenario.network)), {"rounds": scenario.epoch.rounds}
    assert_matches_reference(scenario.replace(estimator=estimator, link_loss=loss, epoch=epoch))


@pytest.mark.parametrize("estimator", ["flooding", "wmsr", "subgradient"])
@pytest.mark.parametrize(("liar", "reaches"), [("a", True), ("b", False)])
def test_news_goes_only_the_way_that_delivers(estimator, liar, reaches):
    fields = {"network": nx.path_graph("ab"), "link_loss": {"links": [["a", "b", 1]]}, "trim": 0}
    scenario = small(**fields, attack=None, estimator=estimator, iterations=5)
    honest, attacked = (simulate(scenario.replace(attack=x)) for x in (None, {"agents": [liar]}))
    assert (honest.estimates[int(reaches)] != attacked.estimates[int(reaches)]).any() == reaches


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    ("loss", "kind"), [(MEASURED, "measured links"), ({"rate": 0.1, "burst": 5}, "bursts")]
)
def test_every_estimator_runs_on_them_and_only_a_theorem_guarantees(estimator, loss, kind):
    scenario = TRIANGLE.replace(estimator=estimator, link_loss=loss, epoch={"rounds": 9})
    result, covered = simulate(scenario), (estimator, kind) == ("tree", "measured links")
    assert result.guaranteed == covered
    assert result.scalars_on_busiest_link >= result.scalars_per_link > 0
    if not covered:
        with pytest.raises(InputError, match=f"does not cover {kind}|no theorem covers"):
            certify(scenario)


def test_flooding_on_a_star_is_busiest_outwards():
    """The hub sends each leaf its own record and the other three; a leaf sends only its own."""
    result = simulate(small(network=nx.star_graph(4), estimator="flooding", iterations=9))
    assert (result.scalars_per_link, result.scalars_on_busiest_link) == (2.5 * 3, 4 * 3)


@pytest.mark.parametrize(
    ("table", "more"),
    [
        ("Site survey\n\nSender;Receiver;PDR\na;b;0,9\nb;a;0,250\n;;\nb;c;1\nc;b;,5\na;c;0,1", ""),
        (
            "\ufeffpdr\tto\tfrom\r\n90%\tb\ta\r\n25 %\ta\tb\r\n"
            "100%\tc\tb\r\n50%\tb\tc\r\n10%\tc\ta",
            "",
        ),
        ("src dst pdr\na b 90\nb a 25\nb c 100\nc b 50\na c 10", ", unit: percent"),
        (gzip.compress(f"{CLEAN}a,b,0.90\na,a,1\n".encode(), mtime=0), ""),
        (CLEAN.replace("src,dst", "x,p,q").replace("\n", "\n7,")[:-2], ", columns: [p, q]"),
    ],
)
def test_a_table_as_people_save_it(tmp_path, table, more):
    scenario = read_scenario(scenario_file(tmp_path, table, more, network=""))
    assert scenario.link_loss.shares == {ends: Fraction(x) for ends, x in SHARES.items()}
    assert len(scenario.network.links) == 3


def test_a_heading_may_say_percent(tmp_path):
    path = scenario_file(tmp_path, "src,dst,pdr (%)\na,b,90\nb,a,0.5")
    path.write_text(path.read_text().replace("pdr", "'pdr (%)'"))
    assert list(read_scenario(path).link_loss.shares.values()) == [
        Fraction(9, 10),
        Fraction(1, 200),
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.25", "25", "line 3: .*a fraction or a percentage; set link_loss.unit"),
        ("0.25", "25%", "line 2: .*a fraction or a percentage"),
        ("0.25", "-0.1", "line 3: found '-0.1'; expected a share from 0 to 1"),
        ("0.25", "good", "line 3: found 'good'"),
        ("c,b,0.5", "a,b,0.5", "line 5: .*but line 2 has another share"),
        ("pdr", "prr", "delivery: found 'pdr'.*prr"),
        ("c,b,0.5", "c,b,0", "both directions do not connect .* such as 'c'"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        simulate(read_scenario(scenario_file(tmp_path, CLEAN.replace(old, new), network="")))


def test_a_name_that_the_network_lacks_is_refused_only_if_it_may_be_misspelt(tmp_path):
    with pytest.raises(InputError, match="link_loss: found 'c'; expected the name of an agent"):
        read_scenario(scenario_file(tmp_path, network="network: {links: [[a, b], [b, C]]}\n"))
    part = read_scenario(scenario_file(tmp_path, network="network: {links: [[a, b]]}\n"))
    assert "1 agent(s) that the network lacks, such as 'c'" in part.notes[-1]


@pytest.mark.parametrize("network", ["", "network: {largest_component: true}\n"])
def test_the_largest_component_of_the_file_runs_and_its_result_opens(tmp_path, network):
    path = scenario_file(tmp_path, CLEAN + "x,y,1\ny,x,1\n", network=network)
    simulate(read_scenario(path, largest_component=not network)).save(tmp_path / "result.json")
    assert load_result(tmp_path / "result.json").scenario.network.names == ("a", "b", "c")


@pytest.mark.parametrize(
    "headings", ["receiver,source", "dst,sender", "rx,src", "rcv,snd", "Receiver,Emitter", "to,who"]
)
def test_the_receiver_may_come_first(tmp_path, headings):
    path = scenario_file(tmp_path, CLEAN.replace("src,dst", headings), network="")
    swapped = {ends[::-1]: Fraction(x) for ends, x in SHARES.items()}
    assert read_scenario(path).link_loss.shares == swapped


def test_a_direction_that_only_the_order_tells_is_noted(tmp_path):
    path = scenario_file(tmp_path, CLEAN.replace("src,dst", "node1,node2"), network="")
    assert "took column 1 for the sender" in read_scenario(path).notes[-1]


def test_a_link_too_poor_to_certify_can_be_simulated():
    links = {"links": [["0", "1", "1e-7"], ["1", "0", "1e-7"]]}
    scenario = small(network=nx.path_graph(2), attack=None, link_loss=links, estimator="tree")
    result = simulate(scenario)
    assert "no time can be certified" in str(result)
    assert result.summary()["max_age"] is None
    with pytest.raises(InputError, match="no time can be certified"):
        certify(scenario)


def test_a_scenario_names_the_file_and_a_result_needs_none(tmp_path):
    scenario = read_scenario(scenario_file(tmp_path))
    write_scenario(scenario, tmp_path / "deep/copy.yaml")
    assert "file: ../links.csv, delivery: pdr" in (tmp_path / "deep/copy.yaml").read_text()
    assert read_scenario(tmp_path / "deep/copy.yaml").link_loss == scenario.link_loss
    result = simulate(scenario.replace(network=nx.complete_graph("abc")))
    with pytest.raises(InputError, match="input"):
        result.save(tmp_path / "links.csv")
    result.save(tmp_path / "result.json")
    (tmp_path / "links.csv").unlink()
    assert simulate(load_result(tmp_path / "result.json").scenario).summary() == result.summary()


def test_a_sweep_runs_anew_when_the_shares_change(tmp_path):
    (tmp_path / "sweep.yaml").write_text("scenario: run.yaml\nvary: {s: [0.3, 0.4]}")
    names = set()
    for table in (CLEAN, CLEAN.replace("0.9", "0.8")):
        scenario_file(tmp_path, table)
        names |= set(read_sweep(tmp_path / "sweep.yaml", tmp_path / "out").runs)
    assert len(names) == 4
