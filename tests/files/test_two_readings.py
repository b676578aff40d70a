"""Files that fit two readings are refused, and each piece of advice gives the right network."""

import io
import json
import re
import zipfile
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
import openpyxl
import pytest
from files.network_files import GRAPHS, as_text, assert_same, links_of, read, refusal, saved
from hypothesis import given
from scipy.io import savemat

from siu_verify import read_network

GRAPH = nx.connected_watts_strogatz_graph(9, 4, 0.4, seed=1)
LINKS = np.array(GRAPH.edges)


def followed(content, name, after, **options):
    """What is read with the options that the refusal offers after these words."""
    advice = re.split(r"[.;] [Ii]f |\. For", refusal(content, name, **options).split(after)[1])[0]
    chosen = re.findall(r"`(\w+)` to (?:[A-Z,]+, such as )?([\w,-]*\w)", advice)
    return read(content, name, **options, **dict(chosen))


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    return saved(book.save)


@given(GRAPHS)
@pytest.mark.parametrize("form", ["all pairs", "some pairs", "array", "words"])
def test_from_to_and_distance_is_not_taken_for_x_y_z(form, graph):
    hops = dict(nx.all_pairs_shortest_path_length(graph, None if form == "all pairs" else 2))
    rows = [(u, v, 1.5 * n) for u in hops for v, n in hops[u].items() if n or form == "all pairs"]
    if form == "words":
        rows, graph = (
            [(f"n{u}", f"n{v}", n) for u, v, n in rows],
            nx.relabel_nodes(graph, "n{}".format),
        )
    content = saved(np.save, rows) if form == "array" else as_text(rows)
    assert_same(followed(content, "pairs.dat", "and their distance", radius=2), graph)
    if form != "words":
        assert read(content, radius=2, columns="-,1,2,3").agents == len(rows)


def test_a_lattice_is_still_positions():
    points = [(x, y, z) for x in range(3) for y in range(3) for z in range(2)]
    assert len(read(as_text(points), radius=1).links) == 33


def test_a_table_of_agents_is_no_network_and_does_not_hide_the_sheet_that_is():
    agents = [("Id", "Label"), *((n, f"pump {chr(97 + n)}") for n in GRAPH)]
    assert "table of agents" in refusal(as_text(agents))
    assert len(followed(as_text(agents), "a.csv", "after all").links) == 9
    assert_same(read(workbook(Nodes=agents, Edges=[("Source", "Target"), *GRAPH.edges])), GRAPH)


def octave(name, kind, shape, rows):
    head = f"# name: {name}\n# type: {kind}\n# rows: {shape[0]}\n# columns: {shape[1]}\n"
    return head + as_text(rows, " ") + "\n\n"


def test_octaves_text_keeps_its_variables_apart_and_its_unlinked_agents():
    links, area = (
        octave("E", "matrix", LINKS.shape, LINKS),
        octave("a", "matrix", (1, 2), [[90, 50]]),
    )
    assert_same(read(links + area), GRAPH)
    assert read(octave("E", "matrix", (1, 2), [[1, 2]])).names == ("1", "2")
    sparse = octave("A", "sparse matrix", (10, 10), [(*link + 1, 1) for link in LINKS])
    assert_same(read(sparse), nx.compose(GRAPH, nx.empty_graph(10)), first=1)
    assert "choose one" in refusal(links + sparse)
    assert_same(read(links + sparse, variable="E"), GRAPH)


@given(GRAPHS)
def test_links_in_two_rows_or_two_vectors(graph):
    s, t = np.array(graph.edges).T
    for content in (
        saved(np.save, [s, t]),
        as_text([s, t]),
        saved(savemat, {"n": 9, "s": s[:, None] * 1.0, "t": t * 1.0}),
        saved(np.savez, w=s + t, src=s, dst=t),
    ):
        assert_same(read(content), graph)
    unknown = saved(savemat, {"p": s + t, "q": s, "r": t})
    assert "set `columns`" in refusal(unknown)
    assert_same(read(unknown, columns="q,r"), graph)


def test_two_short_rows_may_be_either():
    assert len(followed("0,1,2\n1,2,0", "short.csv", "its weights").links) == 2


def test_distances_with_inf():
    distances = nx.to_numpy_array(GRAPH, nonedge=np.inf) * (1 + np.add.outer(*[range(9)] * 2))
    np.fill_diagonal(distances, 0)
    assert "give the option `radius`" in refusal(as_text(distances))
    assert_same(read(as_text(distances), radius=99), GRAPH)


def test_an_unheaded_branch_table():
    rows = [(u, v, 0.2, 1.7, *[0] * 6, int(n > 2), -360, 360) for n, (u, v) in enumerate(LINKS)]
    in_service = followed(as_text(rows), "branch.csv", "in service")
    assert links_of(in_service) == links_of(nx.Graph(LINKS[3:].tolist()))
    assert_same(followed(as_text(rows), "branch.csv", "every row"), GRAPH)


def test_a_cell_that_is_merged_down_names_each_of_its_rows():
    rows = [
        ("From", "To", "Length"),
        (None, None, "m"),
        ("a", "b", 1),
        (None, "c", 2),
        ("c", "d", 3),
    ]
    content = workbook(["A1:A2", "B1:B2", "A3:A4"], Links=rows)
    assert_same(read(content), nx.Graph(["ab", "ac", "cd"]))


def as_xlsxwriter_saves(rows):
    with zipfile.ZipFile(io.BytesIO(workbook(Links=rows))) as old:
        assert b'fullCalcOnLoad="1"' in old.read("xl/workbook.xml")
        with zipfile.ZipFile(content := io.BytesIO(), "w") as new:
            for name in old.namelist():
                new.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", old.read(name)))
    return content.getvalue()


@pytest.mark.parametrize(
    "rows",
    [
        [("from", "to"), (1, 2), ("=B2", 3)],
        [("from", "to", "status"), (1, 2, "=1"), (2, 3, "=1")],
    ],
)
def test_the_zero_of_a_formula_that_was_never_worked_out_is_no_name_and_no_status(rows):
    assert "a formula without a stored value" in refusal(as_xlsxwriter_saves(rows))


def test_such_a_formula_in_an_unused_column_does_no_harm():
    rows = [("from", "to", "length"), (0, 1, "=1+1"), (1, 2, "=2+2")]
    assert_same(read(as_xlsxwriter_saves(rows)), nx.path_graph(3))


def test_nodes_with_keys():
    nodes = [{"key": f"n{n}", "attributes": {"label": str(n)}} for n in GRAPH]
    edges = [{"source": f"n{u}", "target": f"n{v}"} for u, v in GRAPH.edges]
    assert_same(read(json.dumps({"nodes": nodes, "edges": edges})), GRAPH)


@pytest.mark.parametrize(
    ("body", "links"),
    [
        ("subgraph s {a -- b} b -- c; c -- subgraph s {d}", "a/b b/c c/a c/d"),
        ("-1 -- 2 [w=1;c=2]", "-1/2"),
        ("a--1; a---2", "a/1 a/-2"),
        ("a -- b, c; c, b -- d", "a/b a/c c/d b/d"),
        ("10.0.0.1 -> 2b // }\n", "10.0.0.1/2b"),
    ],
)
def test_dot(body, links):
    expected = {frozenset(link.split("/")) for link in links.split()}
    assert links_of(read(f"graph {{ {body} }} # }}")) == expected


@pytest.mark.parametrize("text", ["graph {a -- b} graph {c -- d}", "graph {a -- b} c -- d"])
def test_nothing_after_a_dot_graph_is_passed_over(text):
    assert "a second graph" in refusal(text)


def test_a_line_of_json_above_a_header_is_a_title():
    rows = [("2018-01-11T16:32:22", u, v, 11, 0.9) for u, v in GRAPH.edges]
    title = json.dumps({"location": "lab", "node_count": 9, "channels": [11, 12]})
    network = read(f"{title}\ndatetime,src,dst,channel,pdr\n{as_text(rows)}", "trace.k7")
    assert_same(network, GRAPH)
    assert network.notes[0].startswith("passed over line 1 as a title")


@pytest.mark.parametrize("odd", [0, "inf", 7])
@pytest.mark.parametrize(
    "pairs",
    [
        list(combinations(range(1, 5), 2)),
        list(combinations(range(26), 2)),
        list(product(range(101, 104), range(1, 21))),
        [(0, n) for n in range(1, 9)],
        [(n, n + 1) for n in range(1, 9)],
    ],
)
def test_no_one_distance_and_no_parting_of_the_ends_makes_positions(pairs, odd):
    rows = [(u, v, odd if n == 1 else 1 + n % 9) for n, (u, v) in enumerate(pairs)]
    graph = nx.Graph(pairs)
    graph.remove_edges_from((u, v) for u, v, length in rows if float(length) > 5)
    assert_same(followed(as_text(rows), "pairs.csv", "and their distance", radius=5), graph)
    for row in [(*pairs[0], -1), (*pairs[0], "NA"), (1, 1, 4)] * (pairs[-1] != (8, 9)):
        assert "two readings" in refusal(as_text([*rows, row]), radius=5)


@pytest.mark.parametrize(
    "rows",
    [
        [(x, y, 0) for x in range(4) for y in range(10, 14)],
        [(x, y, 2 + x * y) for x in range(4) for y in range(4)],
        list(product(range(3), range(10, 13), range(1, 4))),
        [(n, n * n % 7 + 1, n % 5 + 1) for n in range(1, 31)],
        [(n + 1, n, 0) for n in range(6)],
    ],
)
def test_whole_positions_that_can_be_told_from_distances(rows):
    assert read(as_text(rows), radius=2).agents == len(rows)


@pytest.mark.parametrize("save", [partial(saved, savemat), lambda named: saved(np.savez, **named)])
def test_vectors_are_links_only_by_name(save):
    s, t = LINKS.T
    for names in (("t", "y"), ("a", "b"), ("y1", "y2")):
        content = save(dict(zip(names, (s, t), strict=True)))
        assert "set `columns`" in refusal(content)
        assert_same(read(content, columns=names), GRAPH)
    content = save({"t": t, "s": s, "x": np.arange(30), "y": np.zeros(30)})
    assert_same(read(content), GRAPH)
    assert read(content).notes[0] == "read the vectors s, t, and not x, y"
    assert_same(read(content, radius=1), nx.path_graph(30))
    assert_same(read(content, radius=1, columns="-,x,y"), nx.path_graph(30))
    assert "`variable` does not apply" in refusal(content, variable="zzz")
    assert len(read(save({"s": s, "t": t, "distance": s + 1.0}), radius=1).links) == sum(s == 0)
    assert "save_npz" in refusal(save({"row": s, "col": t, "shape": [12, 12]}))


def test_options_say_what_two_rows_are():
    text, path = "1,2,10,20,30\n2,3,11,21,31", nx.path_graph([1, 2, 3])
    assert_same(followed(text, "two.csv", "its weights"), path)
    assert_same(read(text, header=True, format="edges"), nx.Graph([(2, 3)]))
    assert "found" in refusal("0,1,2,3,4\n1,2,3,4,0", header=True)
    assert_same(read(as_text([(n, n + 1, *[0] * 8, 1, -360, 360) for n in (1, 2)])), path)
    assert "expected two rows" in refusal(as_text(LINKS), format="edge_index")


@pytest.mark.parametrize("agents", [3, 4])
@pytest.mark.parametrize("write", [as_text, partial(saved, np.save)])
def test_a_short_edge_index(write, agents):
    content = write(np.array(nx.cycle_graph(agents).edges).T)
    assert_same(followed(content, "short.dat", "column is a link"), nx.cycle_graph(agents))


@pytest.mark.parametrize(
    "rows", [[[10, 20, 30, 40, 50], [5, 15, 10, 25, 30]], [[0, 1, 2], [1, 2, 0]]]
)
def test_two_rows_do_not_hide_a_matrix(rows):
    matrix = nx.to_numpy_array(GRAPH, dtype=int)
    assert_same(read(saved(savemat, {"A": matrix, "pos": rows})), GRAPH, first=1)
    assert_same(read(saved(np.savez, pos=rows, A=matrix)), GRAPH)
    text = octave("p", "matrix", np.shape(rows), rows) + octave("A", "matrix", (9, 9), matrix)
    assert_same(read(text), GRAPH)


def test_two_rows_are_read_if_no_other_variable_holds_a_network():
    assert_same(read(saved(np.savez, edge_index=LINKS.T, y=np.arange(9))), GRAPH)


@pytest.mark.parametrize("name", ["mote-1", "1-2", "a-.5", "a-b"])
def test_a_hyphen_in_a_dot_name_needs_quotes(name):
    assert re.search("line 2.*quotes", refusal(f"graph {{\ngw -- {name} }}"))
    assert read(f'graph {{ gw -- "{name}" }} // a-1').names == ("gw", name)


def test_skip_counts_from_the_top_of_an_octave_file():
    text = "# Created by Octave 8\n" + octave("E", "matrix", (3, 2), [(1, 2), (2, 3), (3, 4)])
    assert_same(read(text, skip=5), nx.path_graph([1, 2, 3, 4]))
    assert_same(read(text, skip=6), nx.path_graph([2, 3, 4]))
    assert_same(read(text + octave("F", "matrix", LINKS.shape, LINKS), skip=8), GRAPH)
    assert "leave out `skip`" in refusal(text, skip=8)


@pytest.mark.parametrize("kind", ["undirected", "sparse", "matrix"])
def test_a_name_and_a_type_do_not_make_an_octave_file(kind):
    assert_same(read(f"# name: mynet\n# type: {kind}\n{as_text(LINKS, ' ')}"), GRAPH)


def test_ends_that_are_both_keys_and_places():
    def document(*keys):
        nodes = [{"name": name, "key": key} for name, key in zip("abc", keys, strict=True)]
        return json.dumps({"nodes": nodes, "links": [[0, 1], [1, 2]]})

    text = document(1, 0, 2)
    assert "two readings" in refusal(text)
    assert_same(read(text.replace('"key"', '"id"')), nx.path_graph("bac"))
    assert_same(read(re.sub(r', "key": \d', "", text)), nx.path_graph("abc"))
    assert_same(read(document(0, 1, 2)), nx.path_graph("abc"))


@pytest.mark.parametrize("mark", ["{},", '{"id": 0},', '"target": 1},'])
def test_a_first_line_that_is_only_part_of_the_json_is_no_title(mark):
    text = json.dumps(nx.node_link_data(GRAPH, edges="links"))
    assert_same(read(text.replace(mark, mark + "\n", 1).replace("],", "],\n") + "\n"), GRAPH)


def test_a_header_of_two_rows_with_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Sensor", "Position"], [None, "x", "y"], ["a", 0, 0], ["b", 1, 0], ["c", 9, 0]):
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "places.xlsx")
    network = read_network(tmp_path / "places.xlsx", radius=2)
    assert (network.names, network.links.tolist()) == (("a", "b", "c"), [[0, 1]])
