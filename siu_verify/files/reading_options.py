"""The options of `read_readings`. They are also command-line flags, and keys of `readings`."""

READING_OPTIONS: dict[str, str] = {
    "time": "the column of times, by heading or from 1; or DATE,TIME (default: the first)",
    "sensor": "a long table's column of sensor names; without it, each other column is a sensor",
    "values": "a long table's columns to estimate, one coordinate each; or a wide one's sensors",
    "interval": "group times into rows this long, in seconds for dates; the last reading counts",
    "dates": "dmy, mdy or ymd: the order of day, month and year",
    "zone": "that of the times that have none, such as UTC or +01:00",
    "names": "the sensors of a wide table without a header (default: 1, 2, 3, ...)",
    "missing": "further marks of a missing reading, such as -999",
    "pad_short_lines": "yes: the cells that a line lacks at its end are empty",
    "skip_bad": "yes: leave out what cannot be read or placed, and count it",
}
TEXT_OPTIONS = ("encoding", "delimiter", "decimal", "header", "skip", "comments", "sheet")
"""Those that it shares with `read_network`."""
