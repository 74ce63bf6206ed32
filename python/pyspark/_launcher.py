"""Starts the JVM for a Python that `submit` did not start."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from typing import NoReturn

from pyspark.errors import PySparkRuntimeError

_NO_SCRIPT = "pyspark-shell"

# The settings that must be known before the context is made.
_READ_BY_SUBMIT = (
    "spark.master",
    "spark.archives",
    "spark.driver.memory",
    "spark.driver.extra",
    "spark.jars.",
    "spark.kerberos.",
    "spark.yarn.dist.",
)


def script(name: str) -> str:
    """One of the scripts of the installation that this package belongs to."""
    package = os.path.dirname(os.path.realpath(__file__))
    # In the wheel, in the tarball, and in a checkout that has been built.
    for home in ("_home", "../..", "../../../.."):
        path = os.path.normpath(os.path.join(package, home, "scripts", name))
        if os.path.exists(os.path.join(os.path.dirname(path), "engine.options")):
            return path
    raise PySparkRuntimeError(
        f"{package} is not part of an installation of Weft. Install Weft's wheel, or use submit."
    )


def start_jvm(settings: Mapping[str, str]) -> tuple[subprocess.Popen[bytes], str]:
    """Returns the process, which ends when its input is closed, and its gateway's address."""
    given = shlex.split(os.environ.get("PYSPARK_SUBMIT_ARGS", ""))
    command = ["bash", script("submit")]
    for key, value in settings.items():
        if key.startswith(_READ_BY_SUBMIT):
            command += ["--conf", f"{key}={value}"]
    command += given if given[-1:] == [_NO_SCRIPT] else [*given, _NO_SCRIPT]
    with tempfile.NamedTemporaryFile("r", prefix="weft-py-", encoding="utf-8") as file:
        # In a session of its own, so that Ctrl-C cancels a job and not the engine.
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            env={**os.environ, "WEFT_PYTHON_GATEWAY_FILE": file.name},
            start_new_session=True,
        )
        address = ""
        while not address.endswith("\n"):
            if process.poll() is not None:
                raise PySparkRuntimeError(
                    f"Weft did not start: submit exited with code {process.returncode}."
                    " It gave the reason on standard error."
                )
            time.sleep(0.005)
            address += file.read()
    return process, address[:-1]


def _replace_by(name: str) -> NoReturn:
    os.environ.setdefault("PYSPARK_DRIVER_PYTHON", sys.executable)
    os.execvp("bash", ["bash", script(name), *sys.argv[1:]])


def submit() -> NoReturn:
    """The wheel's `spark-submit`."""
    _replace_by("submit")


def shell() -> NoReturn:
    """The wheel's `pyspark`."""
    _replace_by("python-shell")
