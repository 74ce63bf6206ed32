import ctypes
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from operator import add
from pathlib import Path

import pytest
from conftest import context, is_running, until

from pyspark import TaskContext
from pyspark.errors import Py4JJavaError


def stop_iteration(*arguments):
    return next(iter(()))


def hang(marker):
    def hanging(record):
        Path(f"{marker}.new").write_text(str(os.getpid()))
        os.rename(f"{marker}.new", marker)
        signal.pause()

    return hanging


def exit_leaving_a_child(record):
    if os.fork() == 0:
        signal.pause()
    os._exit(9)


class TestInOneContext:
    def test_a_traceback_has_only_the_users_frames(self, sc):
        def divide(n):
            return 1 // n

        with pytest.raises(Py4JJavaError) as caught:
            sc.parallelize([1, 0]).map(divide).keyBy(str).reduceByKey(add).collect()
        assert "org.apache.spark.SparkException: Job aborted" in str(caught.value)
        assert "return 1 // n" in str(caught.value)
        assert caught.value.task_traceback.count("  File ") == 1

    @pytest.mark.parametrize(
        "use",
        [
            lambda rdd: rdd.map(stop_iteration).count(),
            lambda rdd: rdd.filter(stop_iteration).count(),
            lambda rdd: rdd.flatMap(stop_iteration).count(),
            lambda rdd: rdd.mapPartitions(stop_iteration).count(),
            lambda rdd: rdd.flatMapValues(stop_iteration).count(),
            lambda rdd: rdd.reduceByKey(stop_iteration).count(),
            lambda rdd: rdd.partitionBy(2, stop_iteration).count(),
            lambda rdd: rdd.sortByKey(True, 1, stop_iteration).count(),
            lambda rdd: rdd.reduce(stop_iteration),
            lambda rdd: rdd.top(2, stop_iteration),
            lambda rdd: rdd.foreach(stop_iteration),
            lambda rdd: rdd.map(stop_iteration).pipe("cat").count(),
        ],
    )
    def test_stop_iteration_fails_the_task_and_drops_no_rows(self, sc, use):
        with pytest.raises(Py4JJavaError, match="Caught StopIteration"):
            use(sc.parallelize([(1, 1)] * 8, 2))

    @pytest.mark.parametrize(
        "die, cause",
        [
            (lambda n: os.kill(os.getpid(), signal.SIGKILL), "SIGKILL.*pyspark.memory"),
            (lambda n: ctypes.string_at(0), "Segmentation fault"),
            (lambda n: os._exit(7), "exited with code 7"),
            (exit_leaving_a_child, "exited with code 9"),
            (lambda n: sys.exit(3), "SystemExit: 3"),
            (lambda n: os.kill(os.getppid(), signal.SIGKILL) or signal.pause(), "daemon .* ended"),
        ],
    )
    def test_a_dead_worker_fails_its_task_with_the_cause(self, sc, die, cause):
        with pytest.raises(Py4JJavaError, match=cause):
            sc.parallelize([1], 1).map(die).count()
        assert sc.range(4).sum() == 6

    def test_workers_are_reused_and_one_that_died_idle_is_replaced(self, sc):
        def worker():
            return sc.parallelize([0], 1).map(lambda n: os.getpid()).collect()[0]

        first = worker()
        assert worker() == first
        os.kill(first, signal.SIGKILL)
        until(lambda: not is_running(first))
        assert worker() != first

    def test_a_worker_whose_output_is_left_unread_is_killed(self, sc):
        endless = sc.parallelize([0], 1).flatMap(lambda n: iter(os.getpid, None))
        assert not is_running(endless.coalesce(1).first())

    def test_cancelling_kills_the_worker(self, sc, tmp_path):
        marker = tmp_path / "pid"
        rdd = sc.parallelize([1], 1).map(hang(marker))
        with ThreadPoolExecutor() as pool:
            job = pool.submit(rdd.collectWithJobGroup, "mine", "hangs", True)
            until(marker.exists)
            until(lambda: sc.statusTracker().getJobIdsForGroup("mine"))
            sc.cancelJobGroup("mine")
            assert "cancelled" in str(job.exception())
        until(lambda: not is_running(marker.read_text()))

    def test_ctrl_c_cancels_the_job_and_leaves_the_context(self, sc, tmp_path):
        marker = tmp_path / "pid"
        main = threading.get_ident()
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        with ThreadPoolExecutor() as pool, pytest.raises(KeyboardInterrupt):
            pool.submit(lambda: until(marker.exists) or signal.pthread_kill(main, signal.SIGINT))
            sc.parallelize([1], 1).foreach(hang(marker))
        signal.signal(signal.SIGINT, before)
        until(lambda: not is_running(marker.read_text()))
        assert sc.range(4).sum() == 6

    def test_mistakes_name_the_way_out(self, sc):
        numbers = sc.range(4)
        lock = threading.Lock()
        with pytest.raises(pickle.PicklingError, match="(?s)_thread.lock.*inside mapPartitions"):
            numbers.map(lambda n: lock).count()
        with pytest.raises(Py4JJavaError, match=r"needs records that are \(key, value\) pairs"):
            numbers.reduceByKey(add).count()
        with pytest.raises(Py4JJavaError, match="--py-files"):
            numbers.map(lambda n: __import__("absent_module")).count()
        with pytest.raises(Py4JJavaError, match="same number of elements"):
            numbers.zip(numbers.filter(bool)).count()
        with pytest.raises(ValueError, match="must be positive"):
            numbers.keyBy(str).groupByKey(0)
        total = sc.accumulator(0)
        with pytest.raises(Py4JJavaError, match="cannot be accessed inside tasks"):
            numbers.map(lambda n: total.value).count()
        gone = sc.broadcast(1)
        gone.destroy()
        with pytest.raises(Py4JJavaError, match="after it was destroyed"):
            numbers.map(lambda n: gone.value).count()

    def test_a_failed_save_leaves_nothing(self, sc, tmp_path):
        with pytest.raises(Py4JJavaError, match="ZeroDivisionError"):
            sc.range(4, numSlices=2).map(lambda n: 1 // (n - 3)).saveAsTextFile(tmp_path / "out")
        assert list(tmp_path.glob("out/*")) == []


def test_a_retried_save_has_each_record_once(tmp_path):
    def flaky(n):
        if n % 5000 == 4999 and TaskContext.get().attemptNumber() == 0:
            os._exit(1)
        return n

    with context("local[2,2]") as sc:
        sc.range(10000, numSlices=2).map(flaky).saveAsTextFile(tmp_path / "out")
        assert sorted(sc.textFile(tmp_path / "out").map(int).collect()) == list(range(10000))


def test_a_lost_executor_changes_neither_answer_nor_accumulator(tmp_path):
    def kill_executor_once(row):
        try:
            (tmp_path / "killed").mkdir()
        except FileExistsError:
            return row
        daemon = Path(f"/proc/{os.getppid()}/stat").read_text()
        os.kill(int(daemon.rpartition(") ")[2].split()[1]), signal.SIGKILL)
        signal.pause()

    with context("local-cluster[2,1,512]") as sc:
        seen = sc.accumulator(0)
        pairs = sc.range(8000, numSlices=8).map(lambda n: seen.add(1) or ((str(n % 7), None), [n]))
        rows = pairs.reduceByKey(add, 4).map(kill_executor_once).mapValues(sum).collectAsMap()
    assert rows == {(str(k), None): sum(range(k, 8000, 7)) for k in range(7)}
    assert seen.value == 8000


def test_stopping_ends_the_workers_and_what_they_started():
    def family(record):
        return [os.getpid(), os.getppid(), subprocess.Popen(["sleep", "1000"]).pid]

    with context() as sc:
        numbers = sc.range(2)
        processes = numbers.flatMap(family).collect()
    until(lambda: not any(map(is_running, processes)))
    with pytest.raises(RuntimeError, match="stopped SparkContext"):
        numbers.count()


def test_another_minor_version_is_refused_by_name(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; print('hi'); sys.version_info = (3, 8)")
    with context(executorEnv_PYTHONPATH=tmp_path) as sc:
        with pytest.raises(Py4JJavaError, match=f"version 3.8 than that in driver {sc.pythonVer}"):
            sc.range(1).count()


def test_a_missing_python_is_named():
    with context(pyspark_python="/absent/python") as sc:
        with pytest.raises(Py4JJavaError, match="(?s)/absent/python, cannot be started.*PYSPARK_"):
            sc.range(1).count()
