"""Edge lists as people save them. Each is read rightly, or refused with what settles it."""

import csv
import io

import networkx as nx
import numpy as np
import pytest
from files.network_files import links_of, path_through, read, refusal
from hypothesis import given
from hypothesis import strategies as st

ABC = {
    "blanks": "a b\nb c",
    "tabs": "a\tb\nb\tc\n",
    "aligned with tabs": "a\t\tb\nb\tc\n",
    "tabs and spaces": "a\tb\nb c\n",
    "padded": "  a ,  b \n b ,\tc\n",
    "pipes": "a|b\nb|c",
    "markdown": "| from | to |\n|---|---|\n| a | b |\n| b | c |\n",
    "header": "source,target\na,b\nb,c",
    "header in blanks": "From To\na b\nb c",
    "header of several words": "From Node To Node\na b\nb c",
    "numbered header": "node1,node2\na,b\nb,c",
    "lettered header": "sensor_a;sensor_b\na;b\nb;c",
    "unknown header over weights": "Chef,Gehilfe,Dauer\na,b,3\nb,c,4",
    "German header": "Von;Nach\na;b\nb;c",
    "columns in another order": "weight,Target,id,Source\n3,b,7,a\n4,c,8,b",
    "times beside the ends": "start,end,from,to\n1,2,a,b\n3,4,b,c",
    "Gephi": "Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,1\nb,c,Undirected,1,,1",
    "pandas index": ",source,target\n0,a,b\n1,b,c",
    "pandas unnamed columns": "0,1\na,b\nb,c",
    "pandas index and unnamed columns": ",0,1\n0,a,b\n1,b,c",
    "R csv": '"","V1","V2"\n"1","a","b"\n"2","b","c"',
    "R table": '"from" "to"\n"1" "a" "b"\n"2" "b" "c"',
    "row numbers under #": "#,from,to\n1,a,b\n2,b,c",
    "commented header": "# id,from,to\n1,a,b\n2,b,c",
    "header repeated": "from,to\na,b\nfrom,to\nb,c",
    "comments": "# one, two; three\n% x\na b # first\n// y\n\nb c #second",
    "comments after commas": "a,b # first, of two\nb,c # second",
    "title": "Plant links\n\na b\nb c",
    "title with a comma": "Plant links, 2026\n\na,b\nb,c",
    "long title": "Links of the plant\na b\nb c",
    "title with commas": "Plant, east wing\nfrom;to\na;b\nb;c",
    "padded title": "Plant links,,\n,,\na,b,1\nb,c,2",
    "many titles": "Plant\nExported,2026-01-05\nBy,me\n\nfrom,to\na,b\nb,c",
    "footer": "from,to,km\na,b,1\nb,c,2\nTotal,,3\n\nSource: the survey",
    "empty margins": ",,,\n,from,to,\n,a,b,\n,,,\n,b,c,",
    "Excel's sep line": "sep=:\na:b\nb:c",
    "whole lines quoted": '"a,b"\n"b,c"',
    "decimal commas": "a;b;0,5\nb;c;1,25",
    "decimal commas among blanks": "a b 0,5\nb c 1,25",
    "optional weights": "a b 0.5\nb c",
    "missing weights": "a,b,NA\nb,c,3",
    "networkx": "a b {'weight': 2, 'kind': 'x; y'}\nb c {}",
    "kinds of link": "a b fibre\nb c copper",
    "dates": "a,b,2026-01-05 10:00\nb,c,2026-01-06 11:00",
    "a note over two lines": 'from,to,note\na,b,"one,\ntwo"\nb,c,',
    "Python tuples": "('a', 'b')\n('b', 'c')",
    "arrows": "a -> b;\nb -> c;",
    "dashes": "a - b\nb - c",
    "trailing delimiters": "a,b,\nb,c,",
    "invisible characters": "a\xa0,\u200bb\nb,c",
    "units": "from,to,length\n,,km\na,b,1\nb,c,2",
    "pasted from a chat": "```csv\na,b\nb,c\n```",
    "lists after colons": "a: b\nb: c",
    "lists under a heading": "node,neighbours\na,b\nb,a,c",
    "count of agents": "3\na b\nb c",
}


@pytest.mark.parametrize("text", ABC.values(), ids=ABC)
def test_spellings_of_one_path(text):
    network = read(text)
    assert network.names == ("a", "b", "c")
    assert links_of(network) == path_through("a", "b", "c")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("1 2\n2 3", "1|2|3"),
        ("0 1\n1 2", "0|1|2"),
        ("1 2 5\n2 3 7", "1|2|3"),
        ("0 1 1\n1 2 1", "0|1|2"),
        ("0 1 1\n1 2 1\n2 3 1", "0|1|2|3"),
        ("1 2 0.5\n2 3 0.7\n3 4 0.1", "1|2|3|4"),
        ("1 2\t0.5\n2 3\t0.7", "1|2|3"),
        ("u v\n1 2\n2 3", "1|2|3"),
        ("x,y\ny,z", "x|y|z"),
        ("u v\nv w", "u|v|w"),
        ("Kante,Ende\n1,2\n2,3", "1|2|3"),
        ("Figure 3 network\n1 2\n2 3", "1|2|3"),
        ("# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3", "1|2|3"),
        ("gateway 1\n1 2", "gateway|1|2"),
        ("node1 node2\nnode2 node3", "node1|node2|node3"),
        ("1,2.0\n2,3.0", "1|2|3"),
        ("1 999\n999 1.000", "1|999|1.000"),
        ("007 7\n7 07", "007|7|07"),
        ("1.10 1.1\n1.1 1.2", "1.10|1.1|1.2"),
        ("1e3 2e3\n2e3 3e3", "1e3|2e3|3e3"),
        ("10.0.0.1,10.0.0.2\n10.0.0.2,10.0.0.3", "10.0.0.1|10.0.0.2|10.0.0.3"),
        ("NA,EU\nEU,None", "NA|EU|None"),
        ("New York,Boston\nBoston,Los Angeles", "New York|Boston|Los Angeles"),
        ("New York\tBoston\nBoston\tLos Angeles", "New York|Boston|Los Angeles"),
        ('"New York" Boston\nBoston "Los Angeles"', "New York|Boston|Los Angeles"),
        ('"Doe, J",Li\nLi,"Roe; K"', "Doe, J|Li|Roe; K"),
        ("Doe, J;Li, M\nLi, M;Roe, K", "Doe, J|Li, M|Roe, K"),
        ("O'Hare d'Arc\nd'Arc Orly", "O'Hare|d'Arc|Orly"),
        ("Pump,Pump #2\nPump #2,Pump # 3", "Pump|Pump #2|Pump # 3"),
        ("a #1\n#1 b", "a|#1|b"),
        ("Zu\u0308rich,Bern\nZürich,Chur", "Bern|Zürich|Chur"),
        ("source,pump\npump,sink", "source|pump|sink"),
        ("from,to\nsource,pump\npump,target", "source|pump|target"),
        ("node1,node2,weight\nnode1,node2,3\nnode2,node3,4", "node1|node2|node3"),
        (
            "pump,tank\ntank,mixer\nmixer,left\nright,fan\nleft,right",
            "pump|tank|mixer|left|right|fan",
        ),
        ("graph,node\nnode,edge", "graph|node|edge"),
    ],
)
def test_names_are_kept(text, names):
    assert links_of(read(text)) == path_through(*names.split("|"))


@pytest.mark.parametrize(
    "text",
    ["a b\nc d\nd e", "a b\n\nc d\nd e", "1 2\n3 4\n4 5", "node1 node2\nnode3 node4\nnode4 n"],
)
def test_a_first_link_apart_from_the_rest_is_no_header(text):
    assert read(text).component_sizes == [3, 2]


@pytest.mark.parametrize(
    ("text", "options", "names"),
    [
        ("Chef,Gehilfe\nAnna,Ben\nBen,Cem", {"header": "yes"}, "Anna|Ben|Cem"),
        ("u,v\na,b\nb,c", {"header": "yes"}, "a|b|c"),
        ("3 2\n1 2\n2 3", {"header": True}, "1|2|3"),
        ("3 2\n2 1\n1 0", {"header": False}, "3|2|1|0"),
        ("source,target\ntarget,x\ny,source", {"header": "no"}, "y|source|target|x"),
        ("1,a,b\n2,b,c", {"columns": "2,3"}, "a|b|c"),
        ("1,10,20\n2,20,30", {"columns": [2, 3]}, "10|20|30"),
        ("7,10,20\n9,20,30\n4,30,40\n12,40,50", {"columns": [2, 3]}, "10|20|30|40|50"),
        ("a pp b\nb pp c", {"columns": "1,3"}, "a|b|c"),
        ("0.5 1 2\n0.7 2 3", {"columns": "2,3"}, "1|2|3"),
        ("from_a,to_a,from_b,to_b\n1,1,p,q\n1,1,q,r", {"columns": "from_b,TO_B"}, "p|q|r"),
        ("a,b,x;y\nb,c,z;w", {"delimiter": "comma"}, "a|b|c"),
        ("a:b\nb:c", {"delimiter": ":"}, "a|b|c"),
        ("b a c\nc d", {"format": "neighbours"}, "a|b|c|d"),
        ("2 1 3\n3 4", {"format": "neighbours"}, "1|2|3|4"),
        ("id,links\n2,1,3\n3,4", {"format": "neighbours"}, "1|2|3|4"),
        ("#a #b\n#b #c", {"comments": "no"}, "#a|#b|#c"),
        ("from,to\n#1,#2\n#2,#3", {"comments": "no"}, "#1|#2|#3"),
        ("#a b\nb #c", {"comments": "no"}, "#a|b|#c"),
        ("2026\n1 2\n2 3", {"skip": 1}, "1|2|3"),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, options, names):
    assert f"`{next(iter(options))}`" in refusal(text)
    assert links_of(read(text, **options)) == path_through(*names.split("|"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "no rows"),
        ("from,to\n", "no links below"),
        ("a b\nb\nb c", "line 2"),
        ("a b\nb c\nd", "line 3"),
        ("pump valve\n\ntank pipe\npipe drain", "`header`"),
        ("d\na b\nb c", "line 1"),
        ("from,to\na,b\nb,\n", "line 3"),
        ("1,2\n2,NaN\n2,3", "line 2"),
        ("1,2\nn/a,2\n2,3", "line 2"),
        ("a,b\n#REF!,b\nb,c", "line 2"),
        ("a,b\nb;c\nc,d", "line 2"),
        ('a,b,"x\nb,c,y\nc,d,z', "line 1"),
        ("New York Boston\nBoston Albany\nAlbany Troy", "line 1"),
        ("New York Boston\nLos Angeles Boston", "quotes"),
        ("Node 1 Node 2\nNode 2 Node 3", "quotes"),
        ("from,to\nLi,Doe, J\nLi,Roe", "line 2"),
        ("1 21.5 23\n2 24.5 20\n3 19.5 19\n4 22.5 15", "`radius`"),
        ("1 5 5\n2 5 9\n3 8 1\n4 9 9", "`radius`"),
        ("p 0 0\nq 1 0", "`radius`"),
        ("0.1 0.5\n0.3 0.2", "`radius`"),
        ("id,x,y\n1,2,3\n2,3,4", "`radius`"),
        ("0 4 1\n1 0 2\n2 1 3\n3 2 4\n4 3 0", "neighbours"),
        ("0 1 2 3 4\n1 2 3 4 5\n9 8 7 6 5", "If each column is a link"),
        ("from,to\na,b\nSource,Target\nb,c", "line 3"),
        ("1 pump\n2 valve\n#\n1 2", "Trivial Graph"),
        ('{"a": ["b"], "b": []}', "node-link JSON"),
        ("DGS004\nplant 0 0\nan a\nan b\nae ab a b", "GraphStream"),
        ("  (0, 1)\t1.0\n  (1, 2)\t1.0", "save_npz"),
        ("   (2,1)       -1.5000 + 2.0000i\n   (1,2)        1", "save_npz"),
        ("[[0, 1], [1, 2]]", "JSON"),
        ("p edge 3 2\ne 1 2\ne 2 3", "DIMACS"),
    ],
)
def test_refusals(text, expected):
    assert expected in refusal(text)


def test_rows_above_names_that_could_be_headings_are_kept():
    assert len(read("pump,tank\ntank,fan\nsource,sink\nvalve,gate").links) == 4


def test_each_simplification_is_one_note():
    assert read("a b 2\nb a 1\nb b 1\nb c 1\na b 1").notes == (
        "merged 2 repeated links",
        "dropped 1 self-loop",
        "ignored the links' weights",
    )
    assert read("a b 1\nb c 1.0").notes == read("a b {}\nb c {}").notes == ()


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Plant links\n\na b\nb c", "line 1 as a title"),
        ("a b\n#c b\nb d", "line 2"),
        ("Bern,Chur\nbern,Chur", "'Bern' and 'bern'"),
        ("1,2\n2,3\n3,l", "'l' as a name"),
        ("a,b,0\nb,c,2", "weight 0"),
        ("from,to,kind\na,b,fibre", "column kind"),
        ("pump valve\ntank pipe", "`header`"),
    ],
)
def test_assumptions_are_noted(text, note):
    assert note in " ".join(read(text).notes)


def test_numpy_floats_are_whole_numbers():
    text = io.StringIO()
    np.savetxt(text, [[9, 10], [10, 11], [11, 0]])
    assert links_of(read(text.getvalue())) == path_through("9", "10", "11", "0")


def test_networkx_lists_of_neighbours_keep_isolated_agents():
    graph = nx.gnm_random_graph(15, 12, seed=1)
    network = read("\n".join(nx.generate_adjlist(graph)), name="graph.adjlist")
    assert (network.agents, links_of(network)) == (15, links_of(graph))


NAMES = st.from_regex(r"[A-Zé李][a-z,;|#' \"]{0,4}[a-z][0-9]", fullmatch=True)


@given(
    st.lists(NAMES, min_size=3, max_size=8, unique=True),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_what_the_csv_module_writes(names, delimiter, quoting):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerows([("from", "to"), *nx.path_graph(names).edges])
    assert links_of(read(text.getvalue())) == path_through(*names)


@given(st.integers(5, 12), st.integers(0, 1000), st.sampled_from(" ,\t"), st.booleans())
def test_what_networkx_writes(agents, seed, delimiter, weights):
    graph = nx.connected_watts_strogatz_graph(agents, 4, 0.3, seed=seed)
    nx.set_edge_attributes(graph, {e: 1 + sum(e) % 4 for e in graph.edges}, "weight")
    text = "\n".join(nx.generate_edgelist(graph, delimiter, data=weights and ["weight"]))
    assert links_of(read(text)) == links_of(graph)
