"""Threads, forks, signals and memory. Most tests need a process of their own."""

import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import exact
import pytest

import rnsfp
from rnsfp._library import library

PRELUDE = """
import multiprocessing, os, sys, threading, time, rnsfp

def resident():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20

def falls_below(megabytes):
    for _ in range(600):
        if resident() < megabytes:
            return True
        time.sleep(0.05)
    return False
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run(script):
    source = PRELUDE + textwrap.dedent(script)
    environment = {**os.environ, "PYTHONPATH": str(Path(rnsfp.__file__).parents[1])}
    done = subprocess.run(
        [sys.executable, "-c", source], env=environment, capture_output=True, text=True, timeout=300, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


def test_the_package_and_the_library_have_one_version():
    assert library().rnsfp_version().decode() == rnsfp.__version__


def test_no_other_package_is_loaded():
    script = """
        print(rnsfp.inv([[3]]).prec, {"numpy", "mpmath", "gmpy2"} & set(sys.modules))
        import gmpy2
        gmpy2.get_context().precision = 99
        print(rnsfp.eye(1).prec)
    """
    assert run(script) == "53 set()\n99"


def test_threads_share_a_matrix():
    a = rnsfp.matrix(exact.random_rows(30, 30, 200), 200)

    def job(n):
        with pytest.raises(ValueError, match=f"x{n}"):
            rnsfp.matrix([f"x{n}"])
        return (a @ rnsfp.solve(a, a.T[:, :3])).to_fractions()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(job, range(24))) == [job(0)] * 24


def test_a_forked_pool_names_spawn_and_a_spawned_one_works():
    script = """
        import warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            det = pool.apply(rnsfp.det, ([[2]],))
        a = rnsfp.eye(2) * det
        with multiprocessing.get_context("fork").Pool(1) as pool:
            for argument in (a, [[1]]):
                try:
                    pool.apply(rnsfp.det, (argument,))
                except RuntimeError as error:
                    print('"spawn" start method' in str(error))
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(rnsfp.det, (a,)))
    """
    assert run(script).split() == ["True", "True", "4"]


@linux
def test_ctrl_c_stops_the_work_and_frees_its_memory():
    script = """
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        a = rnsfp.matrix([[(i * j) ** 3 % 1009 for j in range(300)] for i in range(300)], 3330)
        before = resident()
        for _ in range(2):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()  # so other threads run meanwhile
            try:
                rnsfp.eigh(a)
            except KeyboardInterrupt:
                print("stopped")
        print(falls_below(before + 50))
        start = time.process_time()
        time.sleep(0.3)
        print(time.process_time() - start < 0.1, rnsfp.det([[5]]))
    """
    assert run(script).split() == ["stopped", "stopped", "True", "True", "5"]


def test_signal_handlers_run_during_a_call_and_may_use_the_library():
    script = """
        import signal
        a = rnsfp.matrix([[(i * j) ** 3 % 1009 for j in range(200)] for i in range(200)], 3330)
        seen = []
        def handler(number, frame):
            seen.append(rnsfp.det([[5]]))
            if len(seen) == 3:
                raise TimeoutError
            signal.setitimer(signal.ITIMER_REAL, 0.06)
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.06)
        try:
            rnsfp.eigh(a)
        except TimeoutError:
            print(*seen)
    """
    assert run(script) == "5 5 5"


@linux
def test_a_handler_that_c_installs_gets_its_own_stack():
    script = """
        import ctypes, signal
        a, libc = rnsfp.eye(3) / 3, ctypes.CDLL(None)
        libc.signal(signal.SIGALRM, libc.getpid)  # without SA_ONSTACK
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.0002)
        print(all(float((a + a)[0, 0]) == 2 / 3 for _ in range(10_000)))
        signal.setitimer(signal.ITIMER_REAL, 0)
    """
    assert run(script) == "True"


@linux
def test_work_that_cannot_fit_is_a_memory_error():
    script = """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (4_000_000 * 1024,) * 2)
        try:
            rnsfp.zeros((6000, 6000), prec=239)
        except MemoryError as error:
            print("not enough memory" in str(error), rnsfp.det([[5]]))
    """
    assert run(script) == "True 5"


@linux
def test_tables_of_many_precisions_are_returned():
    script = """
        rnsfp.eye(1)
        before = resident()
        for prec in range(100, 16301, 600):
            rnsfp.inv(rnsfp.matrix([[1, 2], [3, 5]], prec))
        print(falls_below(before + 80))
    """
    assert run(script) == "True"


def test_a_long_call_raises_its_error():
    with pytest.raises(rnsfp.LinAlgError, match="positive definite"):
        rnsfp.cholesky(-rnsfp.eye(100))


@linux
def test_many_matrices_leave_the_memory_flat():
    script = """
        import gc
        gc.disable()
        a = rnsfp.eye(6, prec=239)
        def resident_after(count):
            for _ in range(count):
                -a
            return resident()
        before = resident_after(10_000)
        print(resident_after(100_000) - before)
    """
    assert float(run(script)) < 20  # MB; keeping them takes 500


@linux
def test_a_large_matrix_returns_its_memory_though_an_entry_is_kept():
    script = """
        before = resident()
        a = rnsfp.eye(700, prec=1024) - 2
        held, entry = resident() - before, a[0, 0]
        del a
        print(held > 150, falls_below(before + 50), entry)
    """
    assert run(script) == "True True -1"
