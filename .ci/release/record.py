"""Records what a release prints, names and stores, for the tests that guard its users.

`cargo xtask record` runs it from the repository's root, with the release's package on the path:

    python .ci/release/record.py THE_RELEASES_BINARY FOLDER_FOR_THE_COMMAND FOLDER_FOR_PYTHON
"""

import inspect
import json
import pickle
import re
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, get_args, get_type_hints

diam = import_module("diam")

QUESTIONS = ["diameter", "check -k 1", "check -k 99", "radius", "eccentricities", "distances"]
QUESTIONS += ["distances --per-vertex", "closeness", "efficiency", "efficiency --per-vertex"]
QUESTIONS += ["closeness --cutoff 2.5 --scaled", "efficiency --cutoff 2", "distances --cutoff 2"]
QUESTIONS += ["distances --bin 2", "distances --error 0.01", "efficiency --error 1%"]
# The calls run in `fixtures`, as the tests do.
LISTED = "../crates/diam-cli/tests/cli/release/listed.txt"
CHOICES = [f"--from {LISTED}", f"--vertex v --to {LISTED}", "--per-component"]
TABLE = "a;b;w\nu;v;2\nv;w;3\nw;u;7\nw;z;1\nx;y;4\n"
POINTS = "n,p,q\nu,0,0\nv,1,0\nw,2,1\nz,3,1\n"
SPACE = "n,p,q,r\nu,0,0,0\nv,1,0,0\nw,1,1,1\nz,1,1,2\n"
DOUBTFUL = "one,two\nthree,four\nfour,five\n"
EDGES = "- --header --delimiter ; --encoding utf-8 --format edgelist --source a --target b"
PLACES = "- --x p --y q --id n"
NETWORKS = [
    (EDGES, TABLE),
    (f"{EDGES} --directed --largest-component", TABLE),
    (f"{EDGES} --weight w --threads 1 --seed 3 --quiet", TABLE),
    ("- --no-header --weighted --directed -q", "1 2 0.5\n2 3 2\n3 1 1\n"),
    (f"{PLACES} --square 1", POINTS),
]
CALLS = [
    *((f"{question} {flags}", text) for question in QUESTIONS for flags, text in NETWORKS),
    *(
        (f"{question} {EDGES} --weight w {choice}", TABLE)
        for question in QUESTIONS[:9]
        for choice in [*CHOICES, "--directed --inward"]
    ),
    (f"closeness {EDGES} --weight w --strengths", "a;b;w\nu;v;2\nv;w;4\nw;z;0\n"),
    *((f"{PLACES} --z r {shape} 1", SPACE) for shape in ("--within", "--square")),
    ("-", DOUBTFUL),
    ("- --format graph6", "Bw\nCh\n"),
    (f"distances {EDGES} --algorithm separators", TABLE),
    *((f"inspect {EDGES} --algorithm {name}", TABLE) for name in ("auto", "deltas", "separators")),
    (f"draw {PLACES} --square 1 --colour closeness -o /dev/null", POINTS),
    (f"draw {PLACES} --square 1 --histogram --bin 2 -o /dev/null", POINTS),
    *((f"{PLACES} {shape}", POINTS) for shape in ("--within 1.5", "--within 200km")),
    (f"{PLACES} --polygon 0,0_2,0_0,2", POINTS),
    (f"inspect {EDGES} --algorithm intervals", TABLE),
    (f"draw {EDGES} --output /dev/null", TABLE),
    (f"{EDGES} --peak-memory -o -", TABLE),
    (f"{EDGES} --time-limit 0", TABLE),
    (f"{EDGES} --memory-limit 1", TABLE),
]


def record_command(binary: str, folder: Path) -> None:
    def run(arguments: str, text: str = "") -> subprocess.CompletedProcess[str]:
        words = [word.replace("_", " ") for word in arguments.split()]
        return subprocess.run(
            [binary, *words], input=text, capture_output=True, text=True, cwd="fixtures"
        )

    lines = []
    for arguments, text in CALLS:
        done = run(f"{arguments} --json", text)
        printed = [json.loads(line) for line in done.stdout.splitlines()]
        if not printed:
            sys.exit(f"`diam {arguments}` printed nothing: {done.stderr}")
        call = {"args": arguments, "input": text, "status": done.returncode}
        for at, each in enumerate(printed):
            lines.append(call | ({"line": at} if len(printed) > 1 else {}) | {"json": each})
    (folder / "calls.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))

    words = {}
    commands = re.findall(r"^  ([a-z]+)  ", run("--help").stdout.split("Arguments:")[0], re.M)
    for command in ["", *(name for name in commands if name != "help")]:
        page = run(f"{command} --help").stdout.split("Example")[0]
        values = " ".join(re.findall(r"\[possible\s+values:(.*?)\]", page, re.S)).replace(",", "")
        words[command] = sorted({*re.findall(r"(?<= )--?[a-zA-Z][a-z-]*", page), *values.split()})
    rows = (f"{command}: {' '.join(found)}\n" for command, found in words.items())
    (folder / "flags.txt").write_text("".join(rows))


def parameters_of(function: Any) -> list[list[str]]:
    return [[each.name, each.kind.name] for each in inspect.signature(function).parameters.values()]


def record_names(folder: Path) -> None:
    names: dict[str, Any] = {}
    for name in diam.__all__:
        thing = getattr(diam, name)
        about = names[name] = dict[str, Any]()
        if inspect.isclass(thing):
            about["bases"] = [base.__name__ for base in thing.__mro__[1:]]
            about["attributes"] = [name for name in vars(thing) if not name.startswith("_")]
            methods = inspect.getmembers(thing, inspect.isfunction)
            about["methods"] = {key: parameters_of(it) for key, it in methods if key[0] != "_"}
        if is_dataclass(thing):
            about["attributes"] = [each.name for each in fields(thing)]
        elif inspect.isfunction(function := thing.__init__ if name == "Network" else thing):
            about["parameters"] = parameters_of(function)
            [options] = get_args(get_type_hints(function)["options"])
            about["options"] = sorted(options.__optional_keys__)
    backend = import_module("_diam_backend_info").FUNCTIONS
    rows = ",\n".join(f"{json.dumps(name)}: {json.dumps(about)}" for name, about in names.items())
    (folder / "names.json").write_text(
        f'{{"backend": {json.dumps(backend)}, "diam": {{\n{rows}\n}}}}\n'
    )


class Recorder(ThreadPoolExecutor):
    """Keeps what its tasks return."""

    def __init__(self) -> None:
        super().__init__(1)
        self.futures: list[Any] = []

    def submit(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        self.futures.append(super().submit(function, *arguments, **keywords))
        return self.futures[-1]


def record_pickles(folder: Path) -> None:
    ends = [("a", "b"), ("b", ("c", 1)), (("c", 1), "a"), (("c", 1), 4), (4, 5), (6, 7)]
    # Sums of these reals do not round, so they do not depend on the order in which they are taken.
    lengths = {"hops": None, "whole": [3, 0, 2**40, 1, 5, 2], "real": [0.125, 2.5, 0.5, 7.0, 1, 2]}
    networks = {
        f"{name}{'-directed' * directed}": diam.Network(ends, weight=weight, directed=directed)
        for name, weight in lengths.items()
        for directed in (False, True)
    }
    points = [(0.1, 0), (0.2, 0), (0.3, 0.1), (0.4, 0.1), (5, 5)]
    space = [(x, y, x) for x, y in points]
    warnings.simplefilter("ignore", diam.DoubtWarning)
    networks |= {
        "disks": diam.Network(points, within=0.15),
        "globe": diam.Network(points, within="20km"),
        "squares": diam.Network(points, square=0.1),
        "triangles": diam.Network(points, polygon=[(0, 0), (0.2, 0), (0, 0.2)]),
        "balls": diam.Network(space, within=0.15, z=3),
        "cubes": diam.Network(space, square=0.1, z=3),
        "strengths": diam.Network(ends, weight=[2, 0, 4, 1, 0.5, 8], strengths=True),
        "doubtful": diam.Network(import_module("pandas").DataFrame({"x": [1, 2], "y": [2, 3]})),
        "file": diam.Network("fixtures/metro.csv", header=True),
        "empty": diam.Network([]),
    }
    cases = {}
    for name, network in networks.items():
        asked: list[tuple[str, dict[str, Any]]] = [("diameter", {}), ("radius", {})]
        asked += [("check", {"k": 1}), ("check", {"k": 2**50})]
        asked += [] if network.directed or network.weighted else [("inspect", {})]
        split: list[tuple[str, dict[str, Any]]]
        split = [("eccentricities", {}), ("distances", {}), ("distances", {"per_vertex": True})]
        split += [("closeness", {}), ("efficiency", {}), ("efficiency", {"per_vertex": True})]
        labels = list(diam.eccentricities(network).eccentricities)
        if labels:
            subsets = {"sources": labels[::2], "targets": labels[1:], "inward": network.directed}
            asked += [("diameter", subsets), ("distances", {"error": 0.01})]
            split += [("eccentricities", subsets), ("closeness", subsets | {"scaled": True})]
            split += [("efficiency", {"cutoff": 2}), ("distances", {"cutoff": 3.5, "bin": 2})]
        results = []
        for question, options in [*asked, *split]:
            with Recorder() as recorder:
                if (question, options) in split:
                    getattr(diam, question)(network, executor=recorder, parts=2, **options)
            result = getattr(diam, question)(network, **options)
            parts = [future.result() for future in recorder.futures]
            results.append((question, options, result, dict(vars(result)), parts))
        cases[name] = network, results
    # A later release may draw another sample, so these results are only opened, not asked again.
    ring = diam.Network([(v, (v + 1) % 5000) for v in range(5000)])
    sample = {"error": 0.2, "algorithm": "bfs"}
    others = [diam.efficiency(ring, **sample), diam.distances(ring, cutoff=3, bin=2, **sample)]
    if any(result.exact for result in others):
        sys.exit("the release took no sample; choose a larger ring")
    for question in (
        "diameter",
        "radius",
        "eccentricities",
        "distances",
        "closeness",
        "efficiency",
    ):
        others += getattr(diam, question)(networks["real"], per_component=True)
    estimate = others[0].estimate
    errors = [diam.LimitError("time-limit", 3, 9, estimate), diam.InputError("bad", "edges.csv", 4)]
    opened = [(result, dict(vars(result))) for result in others]
    record = {"cases": cases, "results": opened, "errors": errors, "estimate": estimate}
    (folder / "objects.pickle").write_bytes(pickle.dumps(record))


def main(binary: str, for_command: Path, for_python: Path) -> None:
    for_command.mkdir()
    for_python.mkdir()
    record_command(binary, for_command)
    record_names(for_python)
    record_pickles(for_python)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
