"""How simulations live among signals, threads, terminals and each other."""

import ctypes
import gc
import os
import pty
import signal
import subprocess
import sys
import termios
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import xarray as xr

import sotto
from sotto import progress, simulation

ENDLESS = ("taylor-vortex", {"grid.cells": [16, 16], "time.dt": 1e-5, "time.end": 1e3})


def python(script, **options):
    return subprocess.run(
        [sys.executable, "-c", script], text=True, timeout=120, capture_output=True, **options
    )


def test_ctrl_c_interrupts_between_steps():
    interrupted = sotto.Simulation(*ENDLESS)

    def interrupt():
        while interrupted.steps == 0:
            pass
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        interrupted.run_until()
    signal.signal(signal.SIGINT, before)

    undisturbed = sotto.Simulation(*ENDLESS)
    interrupted.step()
    while undisturbed.steps < interrupted.steps:
        undisturbed.step()
    xr.testing.assert_identical(interrupted.fields(), undisturbed.fields())


def test_other_threads_run_during_a_call():
    vortex = sotto.Simulation("orszag-tang", {"grid.cells": [128, 128]})
    turns, done = [], threading.Event()

    def count():
        while not done.wait(1e-4):
            turns.append(None)

    # So long an interval never takes the lock from this thread.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    threading.Thread(target=count).start()
    for _ in range(20):
        vortex._core.step(1)
    during = len(turns)
    done.set()
    sys.setswitchinterval(interval)
    assert during > 0


def test_any_thread_may_drive_a_simulation():
    def final(mach):
        vortex = sotto.Simulation("orszag-tang", {"grid.cells": [16, 16], "physics.mach": mach})
        for _ in range(10):
            vortex.step()
        return vortex.diagnostics

    machs = [0.1, 0.2, 0.3, 0.4]
    expected = [final(mach) for mach in machs]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(final, machs)) == expected


@pytest.mark.parametrize(
    ("threads", "outcome"), [(1, "1 steps"), (2, 'multiprocessing\'s "spawn"')]
)
def test_a_forked_process_works_or_says_why_not(threads, outcome):
    done = python(
        f"""
import os, sotto
vortex = sotto.Simulation("orszag-tang", threads={threads})
if os.fork() == 0:
    try:
        vortex.step()
        print(vortex.steps, "steps")
    except sotto.Error as error:
        print(error)
else:
    os.wait()
    sotto.Simulation("orszag-tang", threads=3)
"""
    )
    assert outcome in done.stdout
    assert done.stderr.endswith(f"first simulation fixed them at {threads}\n")


def test_python_exits_quietly_while_a_thread_still_runs():
    done = python(
        f"""
import threading, warnings, sotto
warnings.simplefilter("ignore")
endless = sotto.Simulation(*{ENDLESS}, threads=2)
def go_on():
    while True:
        endless.step()
threading.Thread(target=go_on, daemon=True).start()
while endless.steps == 0:
    pass
"""
    )
    assert (done.returncode, done.stderr) == (0, "")


class MallocInfo(ctypes.Structure):
    _fields_ = (("counts", ctypes.c_size_t * 10),)


def allocated():
    gc.collect()
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = MallocInfo
    counts = mallinfo().counts
    return counts[4] + counts[7]  # mapped, and in use on the heap


def test_simulations_leave_no_memory_or_files_behind():
    def live_and_die(count):
        for _ in range(count):
            vortex = sotto.Simulation("orszag-tang", {"grid.cells": [32, 32], "time.end": 1e-3})
            vortex.run_until(2e-3)
            vortex.set_fields(density=2 * vortex.fields().density)
            with pytest.raises(sotto.InputError):
                sotto.Simulation(
                    "orszag-tang", {"grid.cells": [32, 32], "initial.density": "x - 1"}
                )
        return allocated(), len(os.listdir("/proc/self/fd"))  # noqa: PTH208

    memory, files = live_and_die(10)
    later_memory, later_files = live_and_die(40)
    one_field = 32 * 32 * 8
    assert later_memory - memory < 40 * one_field / 2
    assert later_files == files


@pytest.fixture
def watched_run(monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 1e-9)
    monkeypatch.setattr(simulation, "SLICE_SECONDS", 0)
    vortex = sotto.Simulation("orszag-tang", {"grid.cells": [16, 16]})

    def run(**options):
        # A bar is drawn ten times a second at most.
        step = vortex._pass_on_notes
        monkeypatch.setattr(
            vortex, "_pass_on_notes", lambda: (threading.Event().wait(0.06), step())
        )
        vortex.run_until(vortex.time + 0.003, **options)

    return run


def test_progress_shows_in_a_terminal(watched_run, monkeypatch):
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 80))
    with os.fdopen(device, "w") as terminal:
        monkeypatch.setattr(sys, "stderr", terminal)
        watched_run()
        os.set_blocking(screen, False)
        threading.Event().wait(0.1)
        shown = os.read(screen, 4096).decode()
    os.close(screen)
    assert "100%" in shown
    assert "t = 0.003, step 3" in shown


def test_progress_shows_in_a_notebook_and_not_in_a_log(watched_run, monkeypatch, capsys):
    watched_run()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    watched_run()
    assert "t = 0.006, step 6" in capsys.readouterr().out
    watched_run(progress=False)
    assert capsys.readouterr() == ("", "")
