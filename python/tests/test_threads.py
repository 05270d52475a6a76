"""Long calls let other threads run, and stop on Ctrl-C. No test here measures a speed."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from evolute_gears import Design, compare

SEARCH = {"free": {"x1": (0, 0.3)}, "minimize": "max_pressure_mpa"}


@contextmanager
def once_the_gil_is_free(action):
    """Python is kept from switching threads by itself, so `action` runs only if the body lets go of the GIL."""
    go, interval = threading.Event(), sys.getswitchinterval()
    thread = threading.Thread(target=lambda: go.wait() and action())
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        yield
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def frees_the_gil(call):
    ran = []
    with once_the_gil_is_free(lambda: ran.append(True)):
        # The system may be slow to wake the other thread, so it gets many chances.
        for _ in range(1000):
            call()
            if ran:
                return True
        return False


@pytest.mark.parametrize(
    "call",
    [Design.load, Design.stress, Design.outline, lambda design: design.sweep({"z1": "20..200:1"})],
    ids=["load", "stress", "outline", "sweep"],
)
def test_other_threads_run(design, call):
    assert frees_the_gil(lambda: call(design))


def test_a_call_that_keeps_the_gil_would_be_noticed(design):
    assert not frees_the_gil(design.to_toml)


@pytest.mark.parametrize(
    "call",
    [
        lambda design, progress: design.sweep({"x1": "0..0.3:1e-6"}, columns="life_h", progress=progress),
        lambda design, progress: design.optimize(**SEARCH, budget=300_000, progress=progress),
        lambda design, progress: compare(design, best_involute=True, **SEARCH, budget=300_000, progress=progress),
        lambda design, progress: design.replace(wear_model="evolving").load(progress=progress),
    ],
    ids=["sweep", "optimize", "compare", "wear"],
)
def test_ctrl_c_stops_the_work(design, call):
    # A built-in observer runs no Python code, in which the interpreter would see the signal by itself.
    heard = {}
    with pytest.raises(KeyboardInterrupt), once_the_gil_is_free(lambda: signal.raise_signal(signal.SIGINT)):
        call(design, heard.__setitem__)
    assert all(done < total / 2 for done, total in heard.items())


def test_threads_share_a_result(design):
    load = design.load()
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: load.figure().to_svg(), range(8))) == {load.figure().to_svg()}


# Each design of this kind wears for minutes. The child stops itself once the work has begun.
WEARING = """
import os, signal, threading
from evolute_gears import Design

signal.signal(signal.SIGINT, signal.default_int_handler)
design = Design.from_file("examples/designs/helical-duty.toml")
design = design.replace(sharing="elastic", wear_model="evolving", wear_step=0.001)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "call",
    [
        "design.sweep(dict(wear_limit='0.3..0.5:0.01'), columns='life_h', threads={})",
        "design.optimize(free=dict(crowning=(0, 9)), maximize='life_h', threads={})",
    ],
    ids=["sweep", "optimize"],
)
def test_ctrl_c_reaches_the_steps_of_wear(root, call, threads):
    script = WEARING.format(call=call.format(threads))
    # The limit only tells a stop from a hang.
    child = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, timeout=30, check=False)
    assert child.stdout == b"stopped\n", child.stderr
