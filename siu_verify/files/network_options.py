"""The options of `read_network`. They are also command-line flags, and keys of a scenario file."""

TABLES = ("edges", "edge_index", "adjacency", "distances", "incidence", "neighbours", "positions")
FORMATS = (*TABLES, "graphml", "gexf", "gml", "dot", "json", "pajek", "metis", "mtx", "matpower")

READER_OPTIONS: dict[str, str] = {
    "radius": "the file holds positions or distances; link the agents that are at most this far "
    "apart. With a unit, as in 30km or 500m, it is measured along the globe",
    "format": f"one of {', '.join(FORMATS)} (default: recognised from the content)",
    "encoding": "the text's encoding, such as cp1251 (default: as marked, else UTF-8, else cp1252)",
    "delimiter": "comma, semicolon, tab, space, or the one character between a table's columns",
    "decimal": "point or comma: the decimal mark of a table's numbers",
    "header": "yes or no: whether a table's first row names its columns",
    "columns": "a table's columns, by heading or from 1: FROM,TO or FROM,TO,STATUS for links; "
    "FROM,TO,DISTANCE with the format distances; NAME,X,Y or NAME,LAT,LON for positions, with - "
    "for no name",
    "skip": "how many lines to pass over at the top of a table",
    "comments": "yes or no: whether #, % and // start comments in a table",
    "names": "label or id: what names the agents of a graph file that has both",
    "variable": "which variable of a .mat or .npz file, or which network of a Pajek project",
    "sheet": "which sheet of a workbook",
    "keep": "out-of-service, round-off or all: count these as links too",
}
