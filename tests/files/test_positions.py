"""Tables of positions."""

from fractions import Fraction
from itertools import combinations

import pytest
from files.network_files import links_of, path_through, read, refusal
from hypothesis import given
from hypothesis import strategies as st

POINTS = [[0.5, 0], [3.5, 4], [6.5, 8]]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0.5 0\n3.5 4\n6.5 8", "012"),
        ("x,y\n0.5,0\n3.5,4\n6.5,8", "012"),
        ("1 0.5 0\n2 3.5 4\n3 6.5 8", "123"),
        ("7 0.5 0\n2 3.5 4\n9 6.5 8", "729"),
        ("1.0e+00 0.5 0\n2.0e+00 3.5 4\n3.0e+00 6.5 8", "123"),
        ("a 0,5 0\nb 3,5 4\nc 6,5 8", "abc"),
        ("0,5 0,0\n3,5 4,0\n6,5 8,0", "012"),
        ("a;0,500;0\nb;3,500;4\nc;6,500;8", "abc"),
        ('a,"0,5",0\nb,"3,5",4\nc,"6,5",8', "abc"),
        ("0.5,0,a\n3.5,4,b\n6.5,8,c", "abc"),
        ("Y (m),battery,X (m),Mote ID\n0,90,0.5,a\n4,20,3.5,b\n8,55,6.5,c", "abc"),
        (",name,x,y\n0,a,0.5,0\n1,b,3.5,4\n2,c,6.5,8", "abc"),
        ("x,y,battery\n0.5,0,90\n3.5,4,20\n6.5,8,55", "012"),
        ("Ort;Rechts;Hoch\na;0,5;0\nb;3,5;4\nc;6,5;8", "abc"),
        ("# y x id\n0 0.5 1\n4 3.5 2\n8 6.5 3", "123"),
        ("Lab motes\n\nid x y\n1 .5 0\n2 3.5 4\n3 6.5 8 # by the door", "123"),
        ("Motes 2026\n1 .5 0\n2 3.5 4\n3 6.5 8", "123"),
        ("Motes of the lab\n1 .5 0\n2 3.5 4\n3 6.5 8", "123"),
        ("(0.5, 0)\n(3.5, 4)\n(6.5, 8)", "012"),
    ],
)
def test_layouts(text, names):
    network = read(text, radius=5)
    assert network.positions.tolist() == POINTS
    assert links_of(network) == path_through(*names)


@pytest.mark.parametrize(
    "text",
    [
        "0.5 0 0\n0.5 0 1\n0.5 0 2",
        "0 0 0\n0 0 1\n0 0 2",
        "0 5 5 0\n1 5 5 1\n2 5 5 2",
        "z,x,y\n0,1,1\n1,1,1\n2,1,1",
    ],
)
def test_three_dimensions(text):
    assert links_of(read(text, radius=1)) == path_through(*"012")


@pytest.mark.parametrize(
    ("text", "options", "points"),
    [
        ("10 0 0\n20 3 4", {"columns": "1,2,3"}, [[0, 0], [3, 4]]),
        ("10 0 0\n20 3 4", {"columns": "-,1,2,3"}, [[10, 0, 0], [20, 3, 4]]),
        ("n,p,q,volts\na,0,0,3\nb,1,0,2", {"columns": "n,p,q"}, [[0, 0], [1, 0]]),
        ("a\t1,250\t0\nb\t2,500\t0", {"decimal": "comma"}, [[1.25, 0], [2.5, 0]]),
        ("a;1.250;0\nb;2.500;0", {"decimal": "comma"}, [[1250, 0], [2500, 0]]),
        ("0,1\n0.5,0.25\n1.5,0.25", {"header": True}, [[0.5, 0.25], [1.5, 0.25]]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, options, points):
    assert f"`{next(iter(options))}`" in refusal(text, radius=5)
    assert read(text, radius=5, **options).positions.tolist() == points


def test_thousands_marks_follow_the_rest_of_the_table():
    assert read("a;1.250;−0,5\nb;1.250,5;1 000", radius=1).positions.tolist() == [
        [1250, -0.5],
        [1250.5, 1000],
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 0.5 0\n2 3.5\n3 6.5 8", "line 2"),
        ("1 0.5\n2 3.5 4\n3 6.5 8", "line 1"),
        ("a 0.5\nb 3.5 4\nc 6.5 8", "line 1"),
        ("north 0.5\nsouth 3.5 4\nwest 6.5 8", "line 1"),
        ("id,x,y\na,0,0\nb,,1", "line 3, column 2"),
        ("a NaN NaN\nb 1 1\nc 2 2", "line 1, column 2"),
        ("id,x,y\na,0,0\nb,1e999,1", "line 3"),
        ("id,x,y\na,0,5,0\nb,1,5,1", "line 2"),
        ("id,x,y\na,0,0\nb,1,1\na,2,2", "line 2 has the same name"),
        ("1 0.5 0\n2 3.5 4\n2 6.5 8", "`columns`"),
        ("from,to\n1,2\n2,3", "leave out `radius`"),
        ("a b\nb c", "coordinate"),
        ("graph [ node [ id 1 ] ]", "`radius` does not apply"),
    ],
)
def test_refusals(text, expected):
    assert expected in refusal(text, radius=5)


@pytest.mark.parametrize("radius", [0, -1, "nan", "six", float("inf")])
def test_bad_radius(radius):
    assert "radius: found" in refusal("0 0\n1 1", radius=radius)


def test_degrees_are_noted():
    assert "degrees" in read("city,lat,lon\na,47,8\nb,46,7", radius=2).notes[0]


@given(
    st.lists(st.tuples(st.integers(0, 13), st.integers(0, 13)), min_size=2, max_size=25),
    st.sampled_from([0, -7, 54_321_987]),
    st.sampled_from([1, 5, 13]),
)
def test_links_agree_with_exact_arithmetic(tenths, offset, reach):
    cells = [[f"{(k + offset) / 10:.1f}" for k in point] for point in tenths]
    text = "x,y\n" + "\n".join(map(",".join, cells))
    expected = [
        [n, other]
        for (n, p), (other, q) in combinations(enumerate(tenths), 2)
        if (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 <= reach**2
    ]
    assert read(text, radius=Fraction(reach, 10)).links.tolist() == expected
