"""Timing whole processes, on Linux."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass


@dataclass(order=True)
class Timing:
    wall: float
    cpu: float  # its own and its workers'
    megabytes: float  # of the largest process

    def show(self, label):
        print(f"{label:<48}{self.wall:8.2f} s {self.cpu:8.2f} s CPU {self.megabytes:6.0f} MB", flush=True)
        return self


def timed(command, folder, **environment):
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()[-3000:]}")
    return Timing(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def median(timings):
    return sorted(timings)[len(timings) // 2]
