"""Each release's names and stored data keep working. `cargo xtask record` made the records."""

import copy
import inspect
import json
import pickle
from concurrent.futures import Executor, Future
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

import _diam_backend_info
import diam
from diam import _pickles

RECORDS = Path(__file__).parent / "release"
RELEASES = sorted(path.name for path in RECORDS.iterdir() if path.is_dir())
NAMES = {it: json.loads((RECORDS / it / "names.json").read_text()) for it in RELEASES}
# Witnesses, samples, wording and measures of the work, which may change between releases.
FREE = {"endpoints", "path", "vertex", "shattered", "radii", "engines", "searches", "seconds"}
FREE |= {"separators", "estimate", "doubts"}
# Sums of reciprocals over all pairs, whose last digits may change.
ROUNDED = {"efficiency", "harmonic_diameter"}


def assert_takes(function: object, old: list[list[str]]) -> None:
    new = inspect.signature(function).parameters.values()
    kept = [each for each in new if [each.name, each.kind.name] in old]
    assert [[each.name, each.kind.name] for each in kept] == old
    for added in (each for each in new if each not in kept):
        assert added.kind is added.KEYWORD_ONLY and added.default is not added.empty


@pytest.mark.parametrize(
    ("release", "name"), [(it, name) for it in RELEASES for name in NAMES[it]["diam"]]
)
def test_a_public_name(release: str, name: str) -> None:
    thing, old = getattr(diam, name), NAMES[release]["diam"][name]
    assert name in diam.__all__
    if "bases" in old:
        assert set(old["bases"]) <= {base.__name__ for base in thing.__mro__}
        declared = [each.name for each in fields(thing)] if is_dataclass(thing) else []
        assert set(old["attributes"]) <= {*dir(thing), *declared}
    for method, parameters in old.get("methods", {}).items():
        assert_takes(getattr(thing, method), parameters)
    if "parameters" in old:
        function = thing.__init__ if name == "Network" else thing
        assert_takes(function, old["parameters"])
        [options] = get_args(get_type_hints(function)["options"])
        assert set(old["options"]) <= options.__optional_keys__


@pytest.mark.parametrize("release", RELEASES)
def test_the_backends_functions(release: str) -> None:
    assert set(NAMES[release]["backend"]) <= set(_diam_backend_info.FUNCTIONS)


@pytest.fixture(scope="module", params=RELEASES)
def pickled(request: pytest.FixtureRequest) -> bytes:
    return (RECORDS / request.param / "objects.pickle").read_bytes()


@pytest.fixture(scope="module", params=["as stored", "stored again"])
def stored(request: pytest.FixtureRequest, pickled: bytes) -> dict:
    loaded = pickle.loads(pickled)
    return loaded if request.param == "as stored" else pickle.loads(pickle.dumps(loaded))


def assert_agrees(result: object, attributes: dict) -> None:
    for name in attributes.keys() - FREE:
        old = attributes[name]
        expected = pytest.approx(old, rel=1e-12, abs=0) if name in ROUNDED and old else old
        assert getattr(result, name) == expected, name


def test_results_open_whole(stored: dict) -> None:
    asked = [case[2:4] for _, results in stored["cases"].values() for case in results]
    for result, attributes in [*asked, *stored.get("results", [])]:
        # This fails for an attribute that was added without a default.
        assert attributes.items() <= asdict(result).items()
        assert repr(result).startswith(type(result).__name__)


def test_networks_give_the_stored_answers(stored: dict) -> None:
    for network, results in stored["cases"].values():
        for question, options, _, attributes, _ in results:
            assert_agrees(getattr(diam, question)(network, **options), attributes)


class Replay(Executor):
    """Answers each task with a stored part."""

    def __init__(self, parts: list[bytes]) -> None:
        self.parts = list(parts)

    def submit(self, *_: object) -> Future:
        future = Future()
        future.set_result(self.parts.pop(0))
        return future


def test_parts_merge(stored: dict) -> None:
    for network, results in stored["cases"].values():
        split = [case for case in results if case[-1]]
        assert split
        for question, options, _, attributes, parts in split:
            merged = getattr(diam, question)(network, executor=Replay(parts), parts=2, **options)
            assert_agrees(merged, attributes)


def test_networks_keep_their_doubts(stored: dict) -> None:
    for name, (network, results) in stored["cases"].items():
        _, _, _, attributes, _ = results[0]
        assert network.doubts == attributes.get("doubts", []), name


def test_errors_open_whole(stored: dict) -> None:
    limit, fault = stored["errors"]
    assert limit.estimate == stored.get("estimate")
    assert (limit.stopped, limit.lower_bound, limit.upper_bound) == ("time-limit", 3, 9)
    assert (str(fault), fault.file, fault.line) == ("bad", "edges.csv", 4)


@pytest.mark.parametrize("make", [diam.Network, diam.diameter])
@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_newer_pickle_is_refused_before_its_state_is_read(
    make: object, protocol: int, monkeypatch: pytest.MonkeyPatch
) -> None:
    thing = make([(0, 1)])
    assert repr(pickle.loads(pickle.dumps(thing, protocol))) == repr(copy.deepcopy(thing))
    with monkeypatch.context() as later:
        later.setattr(_pickles, "VERSION", 99)
        newer = pickle.dumps(thing, protocol).replace(b"restore", b"unknown")
    with pytest.raises(diam.InputError, match=r"version 99.*upgrade diam"):
        pickle.loads(newer)
