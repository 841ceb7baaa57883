"""Limits, Ctrl-C and the GIL."""

import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import diam

N = 1_000_000


@pytest.fixture(scope="module")
def cycle() -> diam.Network:
    """Plain search takes hours on it."""
    return diam.Network(np.column_stack([np.arange(N), np.roll(np.arange(N), 1)]))


@pytest.mark.parametrize("question", [diam.diameter, diam.radius, diam.eccentricities])
def test_a_time_limit_carries_proven_bounds(cycle: diam.Network, question: object) -> None:
    with pytest.raises(diam.LimitError, match="time limit") as caught:
        question(cycle, algorithm="bfs", time_limit=0.3)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.stopped == "time-limit"
    assert error.lower_bound <= N // 2 <= error.upper_bound < N


def test_a_memory_limit(cycle: diam.Network) -> None:
    with pytest.raises(diam.LimitError) as caught:
        diam.distances(cycle, memory_limit=1000)
    assert caught.value.stopped == "memory-limit"


SHORT_OF_MEMORY = """
import resource, numpy as np, diam

points = np.random.default_rng(0).random((100_000, 2))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 400 * 2**20, resource.RLIM_INFINITY))
for algorithm in ("intervals", "deltas"):
    try:
        diam.diameter(points, within=0.1, algorithm=algorithm, threads=8)
    except diam.LimitError as error:
        print(error.stopped, "ulimit -v" in error.__notes__[0])
print(diam.diameter(points, square=0.3).diameter)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_python_outlives_a_limit_on_address_space() -> None:
    output = subprocess.check_output([sys.executable, "-c", SHORT_OF_MEMORY], text=True)
    assert output.split() == ["memory-limit", "True", "memory-limit", "True", "4"]


def test_python_runs_and_asks_while_another_thread_computes(cycle: diam.Network) -> None:
    stops = []

    def work() -> None:
        try:
            diam.distances(cycle, algorithm="bfs", time_limit=1.5)
        except diam.LimitError as error:
            stops.append(error.stopped)

    thread = threading.Thread(target=work)
    thread.start()
    time.sleep(0.2)
    assert diam.diameter([(0, 1)]).diameter == 1
    assert not stops, "the GIL or the threads were held until the work ended"
    thread.join()
    assert stops == ["time-limit"]


INTERRUPTED = """
import signal, time
from concurrent.futures import ThreadPoolExecutor
import networkx as nx, numpy as np, diam

signal.signal(signal.SIGINT, signal.default_int_handler)
ids = np.arange(300_000)
cycle = diam.Network(np.column_stack([ids, np.roll(ids, 1)]))
# Its chords leave it no small separators, so its sums take minutes.
graph = nx.cycle_graph(100_000)
graph.add_edges_from((v, v * 7919 % 100_000) for v in range(0, 100_000, 3))
nx.set_edge_attributes(graph, 2, "weight")
try:
    with ThreadPoolExecutor(2) as threads:
        print("starting", flush=True)
        {call}
except KeyboardInterrupt as error:
    print(diam.diameter([(0, 1)]).diameter, getattr(error, "__notes__", ""), flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("diam.diameter(cycle, algorithm='bfs')", "1 ['proven so far: at least"),
        ("diam.distances(cycle, algorithm='bfs', executor=threads)", "1"),
        ("nx.wiener_index(graph, 'weight', backend='diam')", "1"),
    ],
)
def test_ctrl_c_ends_the_call_within_a_second(call: str, expected: str) -> None:
    command = [sys.executable, "-c", INTERRUPTED.format(call=call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        watchdog = threading.Timer(60, child.kill)
        watchdog.start()
        try:
            assert child.stdout.readline() == "starting\n"
            time.sleep(0.7)
            child.send_signal(signal.SIGINT)
            sent = time.monotonic()
            assert child.stdout.readline().startswith(expected)
            assert time.monotonic() - sent < 1
            assert child.wait() == 0
        finally:
            watchdog.cancel()
            child.kill()


@pytest.mark.parametrize("directed", [False, True])
def test_building_a_graph_is_booked(tmp_path: Path, directed: bool) -> None:
    """The file is tiny, but its graph takes 4 MB. A stop after it would warn first."""
    path = tmp_path / "sparse.dimacs"
    path.write_text(f"p edge {N} 2\ne 1 2\ne 3 3\n")
    with pytest.raises(diam.LimitError, match="memory limit"):
        diam.diameter(path, directed=directed, memory_limit=3 * N)
    with pytest.warns(diam.InputWarning, match="1 loop"):
        assert diam.Network(path, directed=directed).vertices == N
