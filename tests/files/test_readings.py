"""Logs of readings, as people save them. All of them are generated."""

import datetime as dt
import gzip
import json
import re

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siu_verify import InputError, Recording, Scenario, as_network, read_readings
from siu_verify.cli import main
from siu_verify.files.readings import gathering, lines, reader, source

NAN = np.nan
TABLE = [[20.5, 21.25, 0.0], [20.75, NAN, -3.5], [21.0, 22.0, 122.0]]
WIDE = "minute,1,2,7\n0,20.5,21.25,0\n5,20.75,,-3.5\n10,21,22,122\n"
LONG = (
    "minute,mote,T\n0,1,20.5\n0,2,21.25\n0,7,0\n5,1,20.75\n5,7,-3.5\n10,1,21\n10,2,22\n10,7,122\n"
)
BY_NAME = {"sensor": "mote", "values": "T"}
NETWORK = as_network(nx.path_graph(["1", "2", "7"]))


@pytest.fixture
def read(tmp_path):
    def run(content, network=None, **options):
        path = tmp_path / "log.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_readings(path, network, **options)

    return run


def assert_clean(found):
    assert found.sensors == ("1", "2", "7") and found.times.tolist() == [0, 5, 10]
    np.testing.assert_array_equal(found.table[:, :, 0], TABLE)


def shuffled(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *rows[::-1]]) + "\n"


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


def blanks(text):
    return text.replace(",,", ",NA,").replace(",", "  ")


SAVED = {
    "clean": lambda x: x,
    "title": lambda x: "Lab temperatures, March 2004\nExported: 2004-03-01\n\n" + x,
    "padded title": lambda x: "Lab log,,\n2004-03-01,,\n,,\n" + x,
    "title with a heading's word": lambda x: "T\nmote,7\n" + x,
    "comments": lambda x: "# a log\n" + x.replace("\n5,", "\n# restart\n5,"),
    "commented header": lambda x: "# " + x,
    "json": lambda x: '{"site": "lab", "motes": 3}\n' + x,
    "units": lambda x: x.replace("te,1,2,7", "te [-],1 °C,2 °C,7 °C").replace(",T", ",T (°C)"),
    "capitals": lambda x: x.replace("mote,T", "Mo_te,T"),
    "a row of units": lambda x: x.replace("\n", "\nmin,-,°C" + ",°C" * (x == WIDE) + "\n", 1),
    "any units": lambda x: x.replace("\n", "\ns,mbar,bar" + ",W/m2" * (x == WIDE) + "\n", 1),
    "an index": lambda x: "".join(f"{n or ''},{row}\n" for n, row in enumerate(x.splitlines())),
    "R's index": lambda x: blanks(SAVED["an index"](x)),
    "semicolons": lambda x: x.replace(",", ";").replace(".", ","),
    "declared": lambda x: "sep=;\n" + x.replace(",", ";"),
    "tabs": lambda x: x.replace(",", "\t"),
    "tabs and commas": lambda x: x.replace(",", "\t").replace(".", ","),
    "blanks": blanks,
    "blanks and a title": lambda x: "Temperatures of the lab in March\n" + blanks(x),
    "padding": lambda x: x.replace(",", ", "),
    "quotes": lambda x: each_line(x, lambda line: '"' + line.replace(",", '","') + '"'),
    "quoted commas": lambda x: re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', x),
    "mark and CRLF": lambda x: "\ufeff" + x.replace("\n", "\r\n"),
    "UTF-16": lambda x: x.encode("utf-16"),
    "gzip": lambda x: gzip.compress(x.encode()),
    "empty rows": lambda x: "\n" + x.replace("\n", "\n\n,,\n") + ",,,,,\n",
    "empty columns": lambda x: each_line(x, lambda line: f",{line},,"),
    "no last line end": str.rstrip,
    "out of order": shuffled,
    "twice over": lambda x: x + x,
    "NaN": lambda x: x.replace(",,", ",NaN,") + "5,2,NA\n" * ("mote" in x),
    "minus": lambda x: x.replace("-", "\N{MINUS SIGN}"),
    "spellings": lambda x: re.sub(r"(5,|2,)7\b", r"\g<1>7.0", x).replace("0,7,0", "0,07,0"),
}  # fmt: skip


@pytest.mark.parametrize("saved", SAVED.values(), ids=list(SAVED))
@pytest.mark.parametrize(("text", "options"), [(WIDE, {}), (LONG, BY_NAME)], ids=["wide", "long"])
def test_an_ordinary_file_reads_as_a_clean_one(read, saved, text, options, monkeypatch):
    assert_clean(found := read(saved(text), **options))
    monkeypatch.setattr(lines, "BLOCK", 30)
    assert read(saved(text), NETWORK, **options) == found == read(text, **options)


def test_without_a_header_columns_go_by_number(read):
    assert_clean(read(blanks(LONG.partition("\n")[2]), time=1, sensor=2, values=[3]))
    assert_clean(read("Lab log\n" + WIDE.partition("\n")[2], names="1,2,7"))
    assert "called the sensors 1 to 3" in read(WIDE.partition("\n")[2]).notes[0]


def test_a_wide_table_may_have_other_columns(read):
    indexed = each_line(WIDE, lambda line: ("," if "m" in line else "9,") + line + ",ok")
    assert_clean(read(indexed, time="minute", values="1,2,7"))


def test_a_workbook_with_dates_and_times(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Lab log"])
    book.active.append(["day", "time", 1, 2, 7])
    for minute, row in zip((0, 5, 10), TABLE, strict=True):
        cells = [None if np.isnan(x) else x for x in row]
        book.active.append([dt.date(2004, 3, 1), dt.time(0, minute), *cells])
    book.create_sheet("notes").append(["measured in March"])
    book.save(path := tmp_path / "log.xlsx")
    np.testing.assert_array_equal(read_readings(path).table[:, :, 0], TABLE)
    assert read_readings(path).time_label(1) == "2004-03-01T00:05:00"
    book["notes"].append([1, 2])
    book.save(path)
    with pytest.raises(InputError, match="`sheet` to Sheet or notes"):
        read_readings(path)
    assert read_readings(path, sheet="Sheet").missing == 1


MOMENTS = [
    dt.datetime(2004, 2, 28, 23, 55, 1),
    dt.datetime(2004, 3, 1, 0, 5),
    dt.datetime(2004, 3, 1, 12, 5),
]


@pytest.mark.parametrize(
    "form",
    ["%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S.%f", "%Y%m%dT%H%M%S", "%Y-%m-%d,%H:%M:%S",
     "%d.%m.%Y %H:%M:%S", "%m/%d/%Y,%I:%M:%S %p", "%Y/%m/%d %H:%M:%S", "%d-%b-%Y %H:%M:%S",
     '"%a, %B %d, %Y %H:%M:%S"'],
)  # fmt: skip
def test_dates_in_many_forms(read, form):
    header = "date,time" if "," in form and '"' not in form else "time"
    found = read(f"{header},a,b\n" + "".join(f"{x:{form}},1,2\n" for x in MOMENTS))
    assert found.times.tolist() == [x.replace(tzinfo=dt.UTC).timestamp() for x in MOMENTS]
    assert found.clock == "local" and found.sensors == ("a", "b")


def test_blanks_also_part_a_date_from_its_time(read):
    body = "".join(f"{x} 3 7 19.5 40\n" for x in MOMENTS)
    headed = read("time epoch mote T (°C) humidity\n" + body, sensor="mote", values="T,humidity")
    assert headed.quantities == ("T", "humidity") and headed.units == ("°C", "")
    bare = read(body, time="1,2", sensor=4, values=[5, 6])
    assert bare.table.tolist() == headed.table.tolist() == [[[19.5, 40]]] * 3
    assert bare.time_label(0) == headed.time_label(0) == "2004-02-28T23:55:01"


def test_zones_name_one_moment(read):
    times = ["2004-03-28T00:30:00Z", "2004-03-28 02:00+01:00", "2004-03-28 01:30:00 UTC"]
    text = "t,a\n" + "".join(f"{time},1\n" for time in times)
    assert np.diff(read(text).times).tolist() == [1800, 1800]
    with pytest.raises(InputError, match=r"line 5: found a time without a zone.*`zone`"):
        read(text := text + "2004-03-28 04:00,1\n")
    assert read(text, zone="+02:00").time_label(-1) == "2004-03-28T02:00:00Z"


def test_day_and_month_are_not_guessed(read):
    text = "t,a\n01/02/2004 10:00,1\n01/03/2004 10:00,2\n"
    with pytest.raises(InputError, match=r"line 2: .*either order; set the option `dates`"):
        read(text)
    assert np.diff(read(text, dates="dmy").times) == 29 * 86_400
    assert np.diff(read(text, dates="mdy").times) == 86_400
    assert read(text + "01/13/2004 10:00,3\n").time_label(1) == "2004-01-03T10:00:00"
    with pytest.raises(InputError, match="another order elsewhere"):
        read(text := text + "01/13/2004 10:00,3\n14/01/2004 10:00,3\n", skip_bad=True)
    with pytest.raises(InputError, match="line 5: found no date that fits the order mdy"):
        read(text, dates="mdy")


FAULTS = [
    (LONG + "10,9,3\n10,9,3\n", "line 10: found the sensor '9', which is not in the network", 2),
    (LONG + "10,,3\n", "line 10: found no sensor's name", 1),
    (LONG + "5,1,20.8\n", "line 10: found 20.8, but line 5 has 20.75", 1),
    (LONG + "5,2,warm\n5,2,inf\n", "line 10: found 'warm' for 'T'; expected a number", 2),
    (LONG + "5,2,1_0\n", "line 10: found '1_0'", 1),
    (LONG + '15,1,"2', "line 10: .*cut off", 1),
    (LONG.replace("\n5,1", '\n5,"2,3\n5,1'), "line 5: found 1 cell", 1),
    (LONG.replace("\n5,1", "\n5,2,2\0\0\n5,1"), "line 5: found binary data", 1),
    (LONG + "15,1", "line 10: found '15,1', a last line that is cut off", 1),
    (LONG.replace("\n5,1", "\nsoon,1,3\n5,1"), "line 5: found 'soon' as the time", 1),
    (LONG.replace("\n5,1", "\n5,2\n5,1"), "line 5: found 2 cell.*`pad_short_lines`", 1),
    (LONG.replace("\n5,1", "\n5,2,20,5\n5,1"), "line 5: found 4 cell", 1),
    (WIDE.replace(",,", ",ERR,"), "line 3: found 'ERR' for '2'.*`missing`", 1),
    (each_line(WIDE, lambda x: x + ",9"), "line 1: found the sensor '9'", 3),
    (WIDE + "0,20.5,21.5,1\n", "line 5: found 21.5, but line 2 has 21.25", 2),
]


@pytest.mark.parametrize(("text", "message", "count"), FAULTS)
def test_a_fault_names_its_line_or_is_skipped_and_counted(read, text, message, count):
    options = BY_NAME if "mote" in text else {}
    with pytest.raises(InputError, match=message) as caught:
        read(text, NETWORK, **options)
    assert "`skip_bad`" in str(caught.value)
    assert_clean(found := read(text, NETWORK, skip_bad=True, **options))
    assert list(found.skipped.values()) == [count] and f"skipped {count} " in found.notes[-1]


def test_a_last_number_that_is_cut_short_is_seen(read):
    text = "t,a\n" + "".join(f"{t},{20 + t / 7:.2f}\n" for t in range(20))
    assert len(read(text[:-1]).times) == 20
    for cut in (2, 4, 5):
        with pytest.raises(InputError, match=r"line 21: .*cut off"):
            read(text[:-cut])


def test_the_other_remedies(read):
    assert_clean(read(WIDE.replace(",,", ",-999.0,"), missing=-999))
    assert_clean(read(WIDE.replace(",,", ",ERR,"), missing=["err"]))
    assert read("t,a,b\n0,1\n1,2,3\n", pad_short_lines=True).missing == 1
    assert read("t\ta\n0\t1,250\n1\t2,500\n", decimal="comma").table.sum() == 3.75
    assert read("0,1,2,3\n5,1,2,4\n", header=True).sensors == ("1", "2", "3")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LONG, {"interval": 5}, "the column 'mote', as in a long table"),
        (LONG, {"sensor": "mode", "values": "T"}, "sensor: found 'mode'.*did you mean 'mote'"),
        (each_line(LONG, lambda x: x + ",3"), {"sensor": "mote"}, "values: missing; choose from T"),
        (LONG, {"sensor": "mote", "values": "mote"}, "expected different ones"),
        ("t,a,a\n0,1,2\n", {}, "2 columns are headed 'a'"),
        ("0,1,2,3\n5,1,2,4\n", {}, "may be a header or readings; set the option `header`"),
        ("t\ta\n0\t1,250\n1\t2,500\n", {}, "`decimal`"),
        ("t,a\n23:55,1\n00:05,2\n", {}, "line 3: the time of day goes back"),
        ("t,a\n0,\n1,NA\n", {}, "no reading"),
        ("id,timestamp,a\n1,50,2\n", {}, "in column 1, or in 2; set the option `time`"),
        ("time;a;b\n0;20,125;20.5\n1;20,375;20,625\n", {}, "thousands.*`decimal`"),
        ("time,a\n2024-01-01 10:00 CET,1\n", {}, "as the time; expected a number, or a date"),
        ("t a b\n0 1 2\n1 2\n2 3 4\n", {"pad_short_lines": True}, "which cell is lacking"),
        ("time,a,b\n0,ERR,ERR\n1,2.5,3\n", {}, "line 2: found 'ERR'"),
        ("t,a,b\n", {}, "no rows below the header"),
        ("\n\n", {}, "found no rows"),
        ("1\n2\n3\n", {}, "found 1 column"),
        (WIDE, {"interval": 0}, "interval: found 0"),
        (WIDE, {"sheet": "a"}, "`sheet` does not apply"),
        (WIDE, {"intervall": 5}, "did you mean 'interval'"),
    ],
)
def test_what_is_open_is_asked(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_each_kind_of_cell_has_its_own_decimal_mark(read, tmp_path):
    assert read("time;a;b\n0.5;20,125;20,500\n").table.ravel().tolist() == [20.125, 20.5]
    assert read("t;a;b\n0;-99,9;9\n", missing="-99,9").missing == 1
    book = openpyxl.Workbook()
    for row in (["time", "a", "b"], [0, 20.125, "20,5"]):
        book.active.append(row)
    book.save(path := tmp_path / "log.xlsx")
    for decimal in (None, "comma"):
        assert read_readings(path, decimal=decimal).table.ravel().tolist() == [20.125, 20.5]


def test_a_campbell_loggers_file(read):
    found = read(
        '"TOA5","Lab","CR1000","1234","Std.32","CPU:a.CR1","5678","Table1"\n'
        '"TIMESTAMP","RECORD","A","B"\n"TS","RN","Deg C","Deg C"\n"","","Avg","Avg"\n'
        '"2024-01-01 00:00:00",0,20.1,"NAN"\n"2024-01-01 00:05:00",1,20.2,20.5\n'
    )
    assert found.sensors == ("A", "B") and found.missing == 1 and found.clock == "local"


def test_what_may_be_lost_is_noted(read):
    assert "'10' may be cut short" in read("t,a\n0,1013\n1,1014\n2,10").notes[0]
    assert (
        "2 comment(s) that look like rows"
        in read("s,t,v\n#1,0,2\n#2,0,2\n3,0,2\n", sensor="s").notes[0]
    )
    whole = "t,a\n" + "".join(f"{t},20.5\n" for t in range(12)) + "12,-999"
    assert read(whole, missing=-999).missing == 1


def test_spellings_that_are_two_sensors_stay_two(read):
    assert read("t,7,07\n0,1,2\n").sensors == ("07", "7")
    assert read("t,s,v\n0,7,1\n0,07,2\n", sensor="s").sensors == ("07", "7")
    apart, both = "t,s,v\n0,7,1\n1,07,2\n", as_network(nx.path_graph(["7", "07"]))
    assert read(apart, sensor="s").sensors == ("7",)
    assert read(apart, both, sensor="s").sensors == ("07", "7")
    with pytest.raises(InputError, match=r"found the sensor '7\.0'"):
        read(apart + "2,7.0,3\n", both, sensor="s")
    assert read("t,7.0\n0,1\n", as_network(nx.path_graph(["07", "8"]))).sensors == ("07",)


entries = st.tuples(st.integers(-20, 60), st.sampled_from("abc"), st.none() | st.integers(-9, 9))


@given(st.lists(entries, min_size=1, max_size=40), st.sampled_from([1, 3, 7]))
def test_an_interval_keeps_each_sensors_last_reading(tmp_path_factory, log, tenths):
    log, path = [(0, "a", 1), *log], tmp_path_factory.mktemp("log") / "log.csv"
    path.write_text(
        "t,s,v\n" + "".join(f"{t / 10},{s},{'' if v is None else v}\n" for t, s, v in log)
    )
    found = read_readings(path, sensor="s", interval=tenths / 10)
    starts = sorted({t // tenths * tenths for t, _, _ in log})
    last = {
        (t // tenths * tenths, s): v for t, s, v in sorted(log, key=lambda x: x[0]) if v is not None
    }
    assert found.times.tolist() == [start / 10 for start in starts]
    expected = [[last.get((start, s), NAN) for s in found.sensors] for start in starts]
    np.testing.assert_array_equal(found.table[:, :, 0], expected)


@given(st.integers(0, 2**32))
def test_the_spread_and_the_step_are_numpys(seed):
    rng = np.random.default_rng(seed)
    table = np.where(rng.random((6, 5, 1)) < [0.3], NAN, rng.normal(size=(6, 5, 2)))
    table[:, 0] = rng.normal(size=(6, 2))
    found = Recording(times=range(6), sensors=range(5), quantities=["x", "y"], table=table)
    medians = np.nanmedian(table, axis=1)
    assert found.spread == pytest.approx(
        np.nanmax(np.linalg.norm(table - medians[:, None], axis=2))
    )
    assert found.step == pytest.approx(np.linalg.norm(np.diff(medians, axis=0), axis=1).max())


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [
        (source, "MAX_BYTES", "bytes; the limit is 8"),
        (source, "MAX_LINES", "9 lines; the limit is 8"),
        (reader, "MAX_CELLS", "9 values; the limit is 8"),
        (gathering, "MAX_CELLS", "the limit is 8 cells.*`interval`"),
    ],
)
def test_the_limits(read, monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 8)
    with pytest.raises(InputError, match=message):
        read(LONG, **BY_NAME)


def test_the_command_says_what_was_read_and_plots_it(tmp_path, capsys):
    (path := tmp_path / "$x^$.csv").write_text(LONG.replace("T", r"$\T$") + "oops\n5,1,20.75\n")
    line = ["readings", str(path), "--sensor", "mote", "--json", "--plot", str(tmp_path / "a.png")]
    assert main(line) == 2 and "line 10" in capsys.readouterr().err
    assert main([*line, "--skip-bad"]) == 0
    found = json.loads(capsys.readouterr().out)
    expected = {"sensors": 3, "rows": 3, "missing": 1, "spread": 100, "step": 13.375}
    assert found.items() >= expected.items() and (tmp_path / "a.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"times": [0, 0, 1]}, "numbers that rise"),
        ({"table": [[1, 2, 3]]}, r"found shape \(1, 3\)"),
        ({"table": [[1], [2, 3]]}, "a full table"),
        ({"table": np.full((3, 3), np.inf)}, "past ±1e"),
        ({"sensors": [1, 2, 9]}, "found '9'; expected the name of an agent"),
    ],
)
def test_a_recording_from_arrays_is_checked(changes, message):
    given = {"times": [0, 5, 10], "sensors": [1, 2, 7], "table": TABLE} | changes
    with pytest.raises(InputError, match=message):
        Scenario(NETWORK, eta=1, s=0.2, readings=given)
