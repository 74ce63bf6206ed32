"""submit, the shell, the wheel and the examples, as a user starts them."""

import os
import re
import signal
import subprocess
import sys
import textwrap
import zipfile
from pathlib import Path

import pytest
from conftest import BUILT, CHECKOUT, command, is_running, run, submit, until

START = "from pyspark import SparkContext\nsc = SparkContext('local[2]', 'job')\n"


@pytest.fixture
def script(tmp_path):
    def write(body, name="job.py"):
        (tmp_path / name).write_text(START + textwrap.dedent(body), encoding="utf-8")
        return tmp_path / name

    return write


def test_arguments_modules_printing_and_the_exit_code(script, tmp_path):
    with zipfile.ZipFile(tmp_path / "my lib.zip", "w") as archive:
        archive.writestr("package/__init__.py", "def twice(n): return 2 * n")
    (tmp_path / "other").mkdir()
    (tmp_path / "other/single.py").write_text("def more(n): return n + 1")
    job = script(
        """
        import sys, package, single
        print(sys.argv[1:], sc.range(3).map(package.twice).map(single.more).collect())
        sc.parallelize(["from a task"]).foreach(print)
        sys.exit(5)
        """,
        "my jöb.py",
    )
    modules = f"{tmp_path}/my lib.zip,{tmp_path}/other/single.py"
    ended = submit("--py-files", modules, job, "$HOME 'é'", "", expect=5)
    assert ended.stdout == "[\"$HOME 'é'\", ''] [1, 3, 5]\n"
    assert "from a task\n" in ended.stderr


def test_the_tasks_traceback_comes_first(script):
    job = script(
        "def parse(text):\n    return int(text)\nsc.parallelize(['x'], 1).map(parse).sum()"
    )
    report = submit(job, expect=1).stderr.partition("error: ")[2].splitlines()
    assert report[:3] == [
        "Traceback (most recent call last):",
        f'  File "{job}", line 4, in parse',
        "    return int(text)",
    ]
    assert f'  File "{job}", line 5, in <module>' in report[report.index("The driver was at:") :]


@pytest.mark.parametrize(
    "options, words",
    [
        (["--py-files", "absent.zip"], "absent.zip does not exist"),
        (["--conf", "spark.pyspark.python=absent"], "the driver's Python, absent, cannot be"),
        (["--conf", "spark.python.worker.memory=lots"], "spark.python.worker.memory is 'lots'"),
        (["--check"], "--check reads jars"),
    ],
)
def test_bad_options_are_named(script, options, words):
    assert words in submit(*options, script(""), expect=1).stderr


@pytest.mark.parametrize("parent", ["jvm", "python"])
def test_no_process_outlives_a_killed_driver(script, tmp_path, parent):
    job = script(
        """
        import os, signal, sys
        def hang(n):
            os.mkdir(f"{directory}/pids-{driver}-{os.getppid()}-{os.getpid()}")
            signal.pause()
        directory, driver = sys.argv[1], os.getpid()
        sc.parallelize([1], 1).foreach(hang)
        """
    )
    words = command("submit", job) if parent == "jvm" else [sys.executable, job]
    variables = {
        "PYTHONPATH": f"{BUILT}/python",
        "SPARK_SUBMIT_OPTS": f"-Djava.io.tmpdir={tmp_path}",
    }
    with subprocess.Popen([*words, tmp_path], env={**os.environ, **variables}) as process:
        try:
            until(lambda: list(tmp_path.glob("pids-*")) or process.poll() is not None)
            pids = next(tmp_path.glob("pids-*")).name.split("-")[1:]
            pids.append(Path(f"/proc/{pids[1]}/stat").read_text().rpartition(") ")[2].split()[1])
        finally:
            process.send_signal(signal.SIGKILL)
    until(lambda: not any(map(is_running, pids)))


def test_the_shell_runs_what_is_typed_and_survives_an_error():
    typed = """
        from collections import namedtuple
        Point = namedtuple("Point", "x")
        sc.parallelize([0]).map(lambda n: 1 / n).sum()
        print("answer", sc.appName, sc.range(2).map(lambda n: Point(n)).collect())
    """
    words = command("python-shell", "--master", "local[1]", "--name", "it's $mine")
    ended = run(words, input=textwrap.dedent(typed))
    assert "answer it's $mine [Point(x=0), Point(x=1)]" in ended.stdout
    assert "ZeroDivisionError" in ended.stderr


def test_the_shell_can_be_ipython(tmp_path):
    pytest.importorskip("IPython")
    variables = {
        "PYSPARK_DRIVER_PYTHON": sys.executable,
        "PYSPARK_DRIVER_PYTHON_OPTS": "-m IPython --simple-prompt",
        "IPYTHONDIR": str(tmp_path),
    }
    typed = "k = 7\nprint('answer', sc.range(3).map(lambda n: n * k).collect())\n"
    ended = run(command("python-shell"), variables=variables, input=typed)
    assert "answer [0, 7, 14]" in ended.stdout


def test_the_guide_prints_what_it_says(tmp_path):
    guide = (CHECKOUT / "docs/programming-guide.md").read_text(encoding="utf-8")
    program = "".join(re.findall(r"```python\n(.*?)```", guide, re.DOTALL))
    expected = re.findall(r"# prints (.*)", program)
    (tmp_path / "guide.py").write_text(program, encoding="utf-8")
    assert expected and submit(tmp_path / "guide.py").stdout.splitlines() == expected


def test_the_shell_ends_if_it_has_no_context():
    ended = run(command("python-shell", "--master", "mesos://x"), expect=1, input="")
    assert "cannot run on the master" in ended.stderr


def test_the_wheel_runs_a_script_with_plain_python(script, tmp_path):
    wheel, environment = next(BUILT.glob("*.whl")), tmp_path / "environment"
    run([sys.executable, "-m", "venv", "--without-pip", environment])
    python = environment / "bin/python"
    run([sys.executable, "-m", "pip", "--python", python, "install", "--no-index", wheel])
    job = script("import sys\nprint(sc.range(1).map(lambda n: sys.prefix).collect())")
    variables = {"PYSPARK_PYTHON": "", "PYTHONPATH": "", "WEFT_CACHE_DIR": ""}
    for start in (python, environment / "bin/spark-submit"):
        assert run([start, job], variables=variables).stdout == f"['{environment}']\n"


@pytest.mark.parametrize(
    "name, java, inputs",
    [
        ("word_count.py", "WordCount", ["words.txt"]),
        ("product_sales.py", "ProductSales", ["sales-march.tsv", "sales-april.tsv"]),
    ],
)
def test_an_example_prints_what_its_java_twin_does(name, java, inputs):
    paths = [CHECKOUT / "examples/data" / each for each in inputs]
    expected = run(command("run-example", java, *paths)).stdout
    assert (
        expected and submit(CHECKOUT / "examples/src/main/python" / name, *paths).stdout == expected
    )
