"""The process that forks an executor's workers. Its other end is `Daemon`.

It reads lines: `fork SOCKET` is answered with a process id, and `end ID` with how that process
ended.
"""

from __future__ import annotations

import contextlib
import fcntl
import gc
import os
import signal
import sys
import traceback
from typing import NoReturn

from pyspark import _link, _worker

_F_SETSIG = 10


def serve() -> NoReturn:
    commands = os.fdopen(os.dup(0), "rb")
    replies = os.dup(1)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    # As on Spark, what a task prints goes to the executor's standard error.
    os.dup2(2, 1)
    # Ctrl-C is for the driver to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    workers = _Workers([commands.fileno(), replies])
    signal.signal(signal.SIGCHLD, lambda number, frame: workers.sweep())
    try:
        for line in commands:
            verb, _, argument = os.fsdecode(line.rstrip(b"\n")).partition(" ")
            try:
                reply = (
                    str(workers.fork(argument)) if verb == "fork" else workers.end(int(argument))
                )
            except OSError as error:
                reply = str(error)
            os.write(replies, reply.encode() + b"\n")
    finally:
        workers.end_all()
        os._exit(0)


class _Workers:
    """Each leads a process group, which holds whatever it starts."""

    def __init__(self, own_files: list[int]) -> None:
        self._own_files = own_files
        self._lifelines: dict[int, int] = {}

    def fork(self, address: str) -> int:
        with _link.connect(address) as connection:
            watched, held = os.pipe()
            pid = os.fork()
            if pid == 0:
                try:
                    self._leave(watched, held)
                    _worker.work(_link.Link(connection))
                except Exception:
                    traceback.print_exc()
                finally:
                    os._exit(1)
        # Both do this, so that it is done whichever runs first.
        with contextlib.suppress(OSError):
            os.setpgid(pid, pid)
        os.close(watched)
        self._lifelines[pid] = held
        return pid

    def _leave(self, watched: int, held: int) -> None:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.setpgid(0, 0)
        # However the daemon ends, the pipe closes, and the kernel then kills this group.
        fcntl.fcntl(watched, fcntl.F_SETOWN, -os.getpid())
        if sys.platform == "linux":
            fcntl.fcntl(watched, _F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)
        for file in [held, *self._own_files, *self._lifelines.values()]:
            os.close(file)

    def sweep(self) -> None:
        """A dead worker's children could keep its connection open, and its task waiting."""
        for pid in list(self._lifelines):
            with contextlib.suppress(OSError):
                if os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                    os.killpg(pid, signal.SIGKILL)

    def end(self, pid: int) -> str:
        lifeline = self._lifelines.pop(pid)
        with contextlib.suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
        os.kill(pid, signal.SIGKILL)
        os.close(lifeline)
        return _describe(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))

    def end_all(self) -> None:
        for pid in list(self._lifelines):
            self.end(pid)


def _describe(code: int) -> str:
    if code >= 0:
        return f"it exited with code {code}"
    if -code == signal.SIGKILL:
        return (
            "it was killed by SIGKILL, as Linux does when memory runs out. If that is the cause,"
            " raise spark.executor.pyspark.memory, or use more partitions"
        )
    return (
        f"it was ended by signal {-code} ({signal.strsignal(-code)})."
        " After a crash, Python's stack is in the executor's standard error"
    )
