"""Timing in CPU seconds, which other work on the machine disturbs least, and printing rows."""

import gc
import subprocess
import sys
from statistics import median
from time import process_time

LTCN = [sys.executable, "-m", "ltcn_cli"]

_REPEATED_BELOW = 1
"""Work that takes more seconds than this is steady enough to be timed once."""

# A child's peak memory starts from its parent's, so a small process stands in between.
_WATCHER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


def timed(work, *arguments, repeats=3):
    """Return the median CPU time of a call, and its result."""
    times = []
    while len(times) < repeats and (not times or times[0] < _REPEATED_BELOW):
        result = None
        gc.collect()  # So that no call pays for the garbage of the one before.
        started = process_time()
        result = work(*arguments)
        times.append(process_time() - started)
    return median(times), result


def whole_process(*command, status=0):
    """Return the CPU seconds and peak MiB of a command, which must exit with this status."""
    watched = [sys.executable, "-c", _WATCHER, *map(str, command)]
    result = subprocess.run(watched, capture_output=True, check=True, text=True)
    exited, seconds, peak = map(float, result.stdout.split())
    assert exited == status, result.stderr
    return seconds, peak


def row(title, *cells):
    print(f"{title:<44}" + "".join(f"{_shown(cell):>12}" for cell in cells), flush=True)


def _shown(cell):
    if isinstance(cell, str):
        return cell
    return f"{cell:.3g}" if isinstance(cell, float) and cell < 999 else f"{cell:,.0f}"
