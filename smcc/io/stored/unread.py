"""The formats that no reader takes. Each is named, before it could pass for a table."""

import re


def _graph(load: str) -> str:
    return f"in Python, run networkx.write_graphml({load}, 'new.graphml')"


def _table(load: str) -> str:
    return f"in Python, run {load}.to_parquet('new.parquet')"


def _array(load: str) -> str:
    return f"in Python, run numpy.save('new.npy', {load})"


_EXPORT = "export it as CSV from the program that made it"
_AS_EDGES = "write its edges as CSV, one on each line"
# Without its header, graph6 is a letter for the number of nodes, and one for each six pairs.
_GRAPH6 = "|".join(rf"\x{63 + n:x}[?-~]{{{(n * (n - 1) + 11) // 12}}}" for n in range(2, 63))
_PICKLE = "a pickle, which could run code", "if you trust it, load it yourself, and save it as CSV"

# A pattern for the beginning of the file, what that is, and how to convert it.
BINARY = {
    rb"\x80[\x02-\x05]": _PICKLE,
    rb"\xd0\xcf\x11\xe0": ("an old or a locked office document", "save it as CSV"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("one image", "give its folder to read_features"),
    rb"ARROW1\0|FEA1\0": ("a Feather file", _table("pandas.read_feather(path)")),
    rb"ORC[\0-\x08\x0a\x11].*[\0-\x08]": ("an ORC file", _table("pandas.read_orc(path)")),
    rb"<stata_dta>|[qrs][\x01\x02]\x01\0": ("a Stata file", _table("pandas.read_stata(path)")),
    rb"\x89HDF|MATLAB 7\.3": ("an HDF5 file", _array("h5py.File(path)[name][()]")),
    rb"MATLAB 5\.0": (
        "a MATLAB file",
        "in Python, run scipy.io.mmwrite('new.mtx', scipy.io.loadmat(path)[name])",
    ),
    rb"CDF[\x01\x02\x05]": ("a NetCDF file", _EXPORT),
    rb"SQLite format 3\0": ("an SQLite database", _EXPORT),
    rb"(RDX\d\n)?X\n\0\0\0": ("R's own format", "in R, save it with write.csv"),
    rb'.{4}\0{4}\{"': ("a safetensors file", _array("safetensors.numpy.load_file(path)[name]")),
    rb"\d+ \d+\n[^\s\d]\S* .{0,400}[\0-\x08\x0e-\x19]": (
        "word2vec's binary format",
        "in Python, run gensim.models.KeyedVectors.load_word2vec_format(path, binary=True)"
        ".save_word2vec_format('new.txt')",
    ),
    rb"%PDF-": ("a PDF", _EXPORT),
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": ("a zstd, 7z or RAR archive", "unpack it first"),
}
# These look past the comments at the top.
TEXT = {
    r'(?i)(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{(?!\'|\})': (
        "Graphviz's DOT",
        "run gv2gml -o new.gml on it",
    ),
    r"(?i)dl\b[\s,]*(n[rcm]?\s*=|n\s+\d+\s+(format|data|labels)|format\s*=)": (
        "UCINET's DL",
        "in Python, run igraph.Graph.Read_DL(path).write_graphml('new.graphml')",
    ),
    rf">>graph6<<|({_GRAPH6}|~[?-~]{{300,}})\Z": ("graph6", _graph("networkx.read_graph6(path)")),
    r">>sparse6<<|:[?-~]+\Z": ("sparse6", _graph("networkx.read_sparse6(path)")),
    r"LEDA\.GRAPH\n": ("a LEDA graph", _graph("networkx.read_leda(path)")),
    r"(?:.*\W0\n)*[^{\n]*\W[1-9]\d*\n[^{\n]*\W\{.*\}$": (
        "networkx's multiline adjacency list",
        _graph("networkx.read_multiline_adjlist(path, create_using=networkx.DiGraph)"),
    ),
    r"\[\[[-+\d.e ]+\]\n\[": ("an array as NumPy prints it", "save the array with numpy.save"),
    r"<.* sparse (array|matrix) of d?type": (
        "a matrix as SciPy prints it",
        "save the matrix with scipy.sparse.save_npz",
    ),
    r"(@prefix |@base |<\w+:\S*>\s+<\w+:\S*>\s.*\.$)": ("RDF", _AS_EDGES),
    r"(graph|flowchart) (T[BD]|BT|LR|RL);?\n.*(--|==|-\.)": ("a Mermaid diagram", _AS_EDGES),
    r"(Graph\[)?\{[^,:]*(->|Edge\[)": ("a graph in the Wolfram Language", _AS_EDGES),
    r"(?s:.*\n)?(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION$": ("TSPLIB's format", _AS_EDGES),
    r"(?i)33D32945 ": ("SteinLib's STP", _AS_EDGES),
    r"(?i)\*(node|tie) data$": ("NetDraw's VNA", _AS_EDGES),
    r'\(tlp "': ("Tulip's TLP", _AS_EDGES),
    r"(?i)nodedef>": ("GUESS's GDF", "open it in Gephi, and export it as GraphML"),
    r"\{\s*('[^']*'|\d+)\s*:": (
        "a Python dictionary",
        "for neighbours by node: "
        + _graph("networkx.Graph(ast.literal_eval(pathlib.Path(path).read_text()))"),
    ),
    r"(?i)@relation\s": (
        "Weka's ARFF",
        _table("pandas.DataFrame(scipy.io.arff.loadarff(path)[0])"),
    ),
    r"([-+.\d]+( qid:\d+)?( \d+:[-+.\de]+)*(\n|$))*?[-+.\d]+( qid:\d+)? \d+:[-+.\de]+ \d+:": (
        "the sparse format of LIBSVM",
        "in Python, run scipy.sparse.save_npz('new.npz', "
        "sklearn.datasets.load_svmlight_file(path)[0])",
    ),
    r".*\n[ \d]+\n[RCPI][SUHZR][AE] +\d+ +\d+ +\d+.*\n\(": (
        "a Harwell-Boeing matrix",
        "in Python, run scipy.sparse.save_npz('new.npz', scipy.io.hb_read(path))",
    ),
    r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|table|style|div)[\s>]": (
        "a web page",
        "if a download gave it, fetch the raw file; if it shows your table, save that as CSV",
    ),
    r"\\(documentclass|begin\{)|(╙|╟|\+)(──|--) ": ("a drawing or a typeset table", _EXPORT),
}
# A member that gives away what a zip file is.
ZIPPED = {
    r"(.*/)?data\.pkl": _PICKLE,
    r"META-INF/manifest\.xml|\[Content_Types]\.xml": (
        "an office document other than .xlsx",
        "save it as CSV",
    ),
}
TGF = "the Trivial Graph Format", "open it in yEd, and save it as GraphML"
TREE = (
    "a tree of nested JSON",
    _graph("networkx.tree_graph(json.loads(pathlib.Path(path).read_text()))"),
)
XML = (
    "XML, but neither GraphML nor GEXF",
    "for a table: " + _table("pandas.read_xml(path, parser='etree')"),
)


def unread(what: str, way: str) -> ValueError:
    return ValueError(f"this is {what}, and is not read; {way}")


def refuse_binary(data: bytes) -> None:
    for pattern, known in BINARY.items():
        if re.match(pattern, data[:2000], re.DOTALL):
            raise unread(*known)


def refuse_text(opening: str) -> None:
    for pattern, known in TEXT.items():
        if re.match(pattern, opening, re.MULTILINE):
            raise unread(*known)


def refuse_zipped(names: list[str]) -> None:
    for pattern, known in ZIPPED.items():
        if any(re.fullmatch(pattern, name) for name in names):
            raise unread(*known)
