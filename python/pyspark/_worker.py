"""A worker's life: one partition after another, until the JVM hangs up."""

from __future__ import annotations

import contextlib
import faulthandler
import io
import pickle
import resource
import sys

from pyspark import _tracebacks, broadcast, cloudpickle
from pyspark._garbage import Collector
from pyspark._link import Link
from pyspark._task import Task


def work(link: Link) -> None:
    collector = Collector()
    faulthandler.enable()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Whole lines, since the workers share one stream.
        sys.stdout.reconfigure(line_buffering=True, write_through=False)
    try:
        while True:
            facts = link.receive()[2]
            _run(Task(link, facts), b"".join(link.receive()[1]), collector)
    except ConnectionError:
        return


def _run(task: Task, code: bytes, collector: Collector) -> None:
    task.begin()
    try:
        _limit_memory(task.memory_limit)
        broadcast.keep_only(task.broadcasts)
        _compute(task, code)
        collector.finish_task()
        failed, report = False, cloudpickle.dumps(task.accumulated) if task.accumulated else b""
    except BaseException as error:
        _limit_memory(0)
        failed, report = True, _tracebacks.of_task(error, task).encode(errors="replace")
    for output in (sys.stdout, sys.stderr):
        # A task may have closed it, or put anything in its place.
        with contextlib.suppress(AttributeError, ValueError):
            output.flush()
    task.end(failed, report)


def _compute(task: Task, code: bytes) -> None:
    # The functions may come from modules that only the first pickle makes importable.
    stream = io.BytesIO(code)
    pickle.load(stream).apply(task.file_directories)
    for batch in pickle.load(stream).run(task):
        task.emit(batch)


def _limit_memory(limit: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    wanted = limit if limit and (hard == resource.RLIM_INFINITY or limit < hard) else hard
    if wanted != soft:
        resource.setrlimit(resource.RLIMIT_AS, (wanted, hard))
