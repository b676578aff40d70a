"""GEXF, DOT, node-link JSON, METIS and MATPOWER files, and oddities of Pajek and Matrix Market."""

import json

import networkx as nx
import pytest
from files.network_files import (
    GRAPHS,
    as_text,
    assert_same,
    links_of,
    path_through,
    read,
    refusal,
    saved,
)
from hypothesis import given
from hypothesis import strategies as st

WRITERS = {
    "gexf": lambda graph: saved(lambda file: nx.write_gexf(graph, file)),
    "dot": lambda graph: nx.nx_pydot.to_pydot(graph).to_string(),
    "links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "edges": lambda graph: json.dumps(nx.node_link_data(graph), indent=1),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
}


@given(
    st.sampled_from(list(WRITERS)),
    st.lists(
        st.sampled_from(["Zürich", "old mill", "a&b", 7, "李", "p#1", (0, 1)]),
        min_size=2,
        unique=True,
    ),
    st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph]),
    st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=8),
)
def test_what_networkx_writes(writer, names, kind, pairs):
    graph = kind()
    graph.add_nodes_from(names)
    graph.add_edges_from([[names[n % len(names)] for n in pair] for pair in pairs])
    network = read(WRITERS[writer](graph))
    assert_same(network, graph)
    assert ("ignored the links' directions" in network.notes) == graph.is_directed()


@given(GRAPHS, st.sampled_from(["", "0", "1", "010", "11 2", "111"]), st.booleans())
def test_metis(graph, code, lonely):
    graph.add_nodes_from([len(graph)] * lonely)
    size, weights, link_weights = map(int, code.partition(" ")[0].zfill(3))
    start = [9] * (size + weights * (1 + (" " in code)))
    rows = [start + [x for m in graph[n] for x in [m + 1, 5][: 1 + link_weights]] for n in graph]
    text = f"% a mesh\n{len(graph)} {len(graph.edges)} {code}\n" + as_text(rows, " ")
    assert_same(read(text), graph, first=1)


def case(extra="", branch="3 1 0 0 0 0 0 0 0 0 0"):
    return f"""function mpc = grid
%{{
mpc.branch = [1 3 0 0 0 0 0 0 0 0 1];
%}}
mpc.bus = [ %% in kW [not MW]
    1 3 135/sqrt(3); 2 1 0;
    3, 1, 0
];
mpc.branch = [
    1 2 0 0 0 0 0 0 0 0 1;
%   1 3 0 0 0 0 0 0 0 0 1;
    2 3 0 0 0 0 ... the rest
        0 0 0 0 1;
    {branch};
];
{extra}"""


PAJEK = "*Network a\n*Vertices 3\n*Edges\n1 2\n2 3\n*Network b 2\n*Vertices 3\n*Arcs\n2 1\n"
GEXF = '<gexf><graph><nodes>{}</nodes><edges><edge source="0" target="1"/>{}</edges></graph></gexf>'
NODES = '<node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/>'


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("// x\ndigraph {\ngraph [rankdir=LR]\nnode [shape=box]\na -> b -> c }", "a|b|c"),
        ("graph { subgraph cluster_0 { a -- b } subgraph { { b:p:n -- c:s } } }", "a|b|c"),
        ('graph "x {" { b -- { a; "c:d" } /* a -- c */ }', "a|b|c:d"),
        ('graph { "node" -- b; edge [status=0]; b -- c [status=1]; c -- "node" }', "node|b|c"),
        ('graph { 0 [label="a"]; 1 [label=b]; 0 -- 1 -- 2 }', "a|b|2"),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [[0, 1], [1, 2]]}',
            "a|b|c",
        ),
        (
            GEXF.format(
                f'<node id="9"><nodes>{NODES}</nodes></node>', '<edge source="1" target="2"/>'
            ),
            "a|b|c",
        ),
        (case(), "1|2|3"),
        (case("mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;"), "1|2|3"),
        (PAJEK + "3 2 5", "1|2|3"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2", "1|2|3"),
        ("%%MatrixMarket matrix coordinate real general\n%3 3 3\n2 2 1\n2 1 1\n3 2 1", "1|2|3"),
        ("%%MatrixMarket matrix coordinate real general\n% 9 9 2\n3 3 2\n2 1 1\n3 2 1", "1|2|3"),
    ],
    ids=lambda value: value[-25:],
)
def test_files_as_found(text, names):
    network = read(text)
    assert (network.agents, links_of(network)) == (3, path_through(*names.split("|")))


def test_an_isolated_bus_takes_its_branches_out_of_service():
    assert links_of(read(case().replace("3, 1, 0", "3, 4, 0"))) == path_through("1", "2")


def test_choosing_a_network_of_a_pajek_project():
    assert "`variable`" in refusal(PAJEK)
    assert [len(read(PAJEK, variable=name).links) for name in ("a", "b 2")] == [2, 1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("graph { a -- b }\nb -- c }", "line 2"),
        ("graph { a -- b", "braces"),
        ("graph { a -- b } graph { c }", "second graph"),
        ("graph {" + "{" * 9000 + "}" * 9001, "line 1"),
        (
            '{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "x"}]}',
            "link 1: found 'x'",
        ),
        ('// plant\n{"nodes": ["a"], "links": []}', "JSON that is not well formed"),
        ('{"nodes": ["a", "a"], "links": []}', "node 2"),
        ('{"nodes": ["a"],\n "links": [', "line 2"),
        ('{"nodes": ' + "[" * 100_000, "limit"),
        ('<!DOCTYPE g [<!ENTITY e "x">]>' + GEXF.format("&e;", ""), "entity"),
        (GEXF.format(NODES, '<edge source="0" target="7"/>'), "found '7'"),
        ("3 2\n2\n1 3\n1", "line 3: agent 2 lists 3"),
        ("3 5\n2\n1 3\n2", "promises 5 links"),
        (case("mpc.branch(2, BR_STATUS) = 0;"), "line 16: found code"),
        (case("if x, mpc.branch(2, :) = []; end"), "never run"),
        (case("mpc.branch = [mpc.branch; more];"), "never run"),
        (case(branch="3 7 0 0 0 0 0 0 0 0 1"), "line 14: found '7'"),
        (case(branch="3 1 0 0 0 0 0 0 0 0 on"), "line 14, column 11"),
        (case(branch="3 1 0 0"), "11 columns"),
        ("function mpc = grid\nmpc = loadcase('other');", "mpc.bus"),
    ],
    ids=lambda value: value[-25:],
)
def test_refusals(text, expected):
    assert expected in refusal(text)
