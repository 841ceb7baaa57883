"""Records what a release prints, names and stores, for the tests that guard its users.

Run it from the repository's root, with the release's Python package installed:

    python .ci/release/record.py PATH_OF_THE_RELEASES_BINARY
"""

import inspect
import json
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, get_args, get_type_hints

diam = import_module("diam")

COMMAND = Path("crates/diam-cli/tests/cli/release")
PYTHON = Path("crates/diam-py/tests/release")

QUESTIONS = ["diameter", "check -k 1", "check -k 99", "radius", "eccentricities", "distances"]
QUESTIONS += ["distances --per-vertex"]
TABLE = "a;b;w\nu;v;2\nv;w;3\nw;u;7\nw;z;1\nx;y;4\n"
POINTS = "n,p,q\nu,0,0\nv,1,0\nw,2,1\nz,3,1\n"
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
    *((f"{PLACES} {shape}", POINTS) for shape in ("--within 1.5", "--within 200km")),
    (f"{PLACES} --polygon 0,0_2,0_0,2", POINTS),
    (f"inspect {EDGES} --algorithm intervals", TABLE),
    (f"draw {EDGES} --output /dev/null", TABLE),
    (f"{EDGES} --peak-memory -o -", TABLE),
    (f"{EDGES} --time-limit 0", TABLE),
    (f"{EDGES} --memory-limit 1", TABLE),
]


def record_command(binary: str) -> None:
    def run(arguments: str, text: str = "") -> subprocess.CompletedProcess[str]:
        words = [word.replace("_", " ") for word in arguments.split()]
        return subprocess.run([binary, *words], input=text, capture_output=True, text=True)

    lines = []
    for arguments, text in CALLS:
        done = run(f"{arguments} --json", text)
        printed = json.loads(done.stdout)
        lines.append({"args": arguments, "input": text, "status": done.returncode, "json": printed})
    (COMMAND / "calls.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))

    words = {}
    commands = re.findall(r"^  ([a-z]+)  ", run("--help").stdout.split("Arguments:")[0], re.M)
    for command in ["", *(name for name in commands if name != "help")]:
        page = run(f"{command} --help").stdout.split("Example")[0]
        values = " ".join(re.findall(r"\[possible\s+values:(.*?)\]", page, re.S)).replace(",", "")
        words[command] = sorted({*re.findall(r"(?<= )--?[a-zA-Z][a-z-]*", page), *values.split()})
    rows = (f"{command}: {' '.join(found)}\n" for command, found in words.items())
    (COMMAND / "flags.txt").write_text("".join(rows))


def record_names() -> None:
    names: dict[str, Any] = {}
    for name in diam.__all__:
        thing = getattr(diam, name)
        about = names[name] = dict[str, Any]()
        if inspect.isclass(thing):
            about["bases"] = [base.__name__ for base in thing.__mro__[1:]]
            about["attributes"] = [name for name in vars(thing) if not name.startswith("_")]
        if is_dataclass(thing):
            about["attributes"] = [each.name for each in fields(thing)]
        elif inspect.isfunction(function := thing.__init__ if name == "Network" else thing):
            parameters = inspect.signature(function).parameters.values()
            about["parameters"] = [[each.name, each.kind.name] for each in parameters]
            [options] = get_args(get_type_hints(function)["options"])
            about["options"] = sorted(options.__optional_keys__)
    backend = import_module("_diam_backend_info").FUNCTIONS
    rows = ",\n".join(f"{json.dumps(name)}: {json.dumps(about)}" for name, about in names.items())
    (PYTHON / "names.json").write_text(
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


def record_pickles() -> None:
    ends = [("a", "b"), ("b", ("c", 1)), (("c", 1), "a"), (("c", 1), 4), (4, 5), (6, 7)]
    lengths = {"hops": None, "whole": [3, 0, 2**40, 1, 5, 2], "real": [0.1, 2.5, 1e-3, 7.0, 1, 2]}
    networks = {
        f"{name}{'-directed' * directed}": diam.Network(ends, weight=weight, directed=directed)
        for name, weight in lengths.items()
        for directed in (False, True)
    }
    points = [(0.1, 0), (0.2, 0), (0.3, 0.1), (0.4, 0.1), (5, 5)]
    networks |= {
        "disks": diam.Network(points, within=0.15),
        "globe": diam.Network(points, within="20km"),
        "squares": diam.Network(points, square=0.1),
        "triangles": diam.Network(points, polygon=[(0, 0), (0.2, 0), (0, 0.2)]),
        "file": diam.Network("fixtures/metro.csv", header=True),
        "empty": diam.Network([]),
    }
    cases = {}
    for name, network in networks.items():
        asked: list[tuple[str, dict[str, Any]]] = [("diameter", {}), ("radius", {})]
        asked += [("check", {"k": 1}), ("check", {"k": 2**50})]
        asked += [] if network.directed or network.weighted else [("inspect", {})]
        split = [("eccentricities", {}), ("distances", {}), ("distances", {"per_vertex": True})]
        results = []
        for question, options in [*asked, *split]:
            with Recorder() as recorder:
                if (question, options) in split:
                    getattr(diam, question)(network, executor=recorder, parts=2, **options)
            result = getattr(diam, question)(network, **options)
            parts = [future.result() for future in recorder.futures]
            results.append((question, options, result, dict(vars(result)), parts))
        cases[name] = network, results
    errors = [diam.LimitError("time-limit", 3, 9), diam.InputError("bad", "edges.csv", 4)]
    (PYTHON / "version-1.pickle").write_bytes(pickle.dumps({"cases": cases, "errors": errors}))


if __name__ == "__main__":
    record_command(sys.argv[1])
    record_names()
    record_pickles()
