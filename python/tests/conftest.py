"""The tests run against the build in assembly/target: see docs/python.md."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(__file__).with_name("programs")
BUILT = CHECKOUT / "assembly/target"
PATIENCE_SECONDS = 170

sys.path.insert(0, str(BUILT / "python"))
os.environ["PYSPARK_PYTHON"] = sys.executable
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"


def pytest_addoption(parser):
    parser.addoption("--pyspark", type=Path, help="a directory with PySpark's bin/spark-submit")
    parser.addoption("--programs", type=int, default=15, help="how many random programs to run")
    parser.addoption("--limit-mb", type=int, default=64, help="the workers' memory in test_memory")


@contextlib.contextmanager
def context(master="local[2]", **settings):
    """In a setting's name, underscores stand for dots."""
    from pyspark import SparkConf, SparkContext

    pairs = [("spark." + key.replace("_", "."), value) for key, value in settings.items()]
    conf = SparkConf().setAll([("spark.ui.enabled", "false"), *pairs])
    with SparkContext(master, "test", conf=conf) as started:
        yield started


@pytest.fixture(scope="class")
def sc():
    with context() as started:
        yield started


def command(script, *arguments):
    return [str(CHECKOUT / "scripts" / script), *map(str, arguments)]


def run(words, expect=0, variables=None, **options):
    ended = subprocess.run(
        words,
        env={**os.environ, **(variables or {})},
        cwd=PROGRAMS,
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE_SECONDS,
        **options,
    )
    assert ended.returncode == expect, ended.stdout + ended.stderr
    return ended


def submit(*arguments, **options):
    return run(command("submit", *arguments), **options)


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False
