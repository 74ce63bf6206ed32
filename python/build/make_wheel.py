"""Packs the Python packages, with the scripts and jars that they start, as a wheel.

usage: make_wheel.py BUILT_DIRECTORY VERSION
"""

from __future__ import annotations

import base64
import hashlib
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
HOME = "pyspark/_home"
SCRIPTS = ("common.sh", "engine.options", "jvm.options", "python-shell", "submit")

METADATA = """\
Metadata-Version: 2.1
Name: weft-pyspark
Version: {version}
Summary: PySpark's RDD API on Weft. It takes the place of the pyspark and py4j packages.
License: Apache-2.0
Requires-Python: >=3.9
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: weft\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
ENTRY_POINTS = """\
[console_scripts]
pyspark = pyspark._launcher:shell
spark-submit = pyspark._launcher:submit
"""


def tree(directory: Path, prefix: str) -> Iterator[tuple[str, bytes]]:
    for file in sorted(directory.rglob("*")):
        if file.is_file() and "__pycache__" not in file.parts:
            yield prefix + file.relative_to(directory).as_posix(), file.read_bytes()


def contents(built: Path, info: str, version: str) -> Iterator[tuple[str, bytes]]:
    yield from tree(built / "python", "")
    # The workers get this copy, since the other one's directory holds the whole environment.
    for part in ("python", "lib", "resolver", "scala", "licenses"):
        yield from tree(built / part, f"{HOME}/{part}/")
    for script in SCRIPTS:
        yield f"{HOME}/scripts/{script}", (CHECKOUT / "scripts" / script).read_bytes()
    yield f"{info}/LICENSE", (CHECKOUT / "LICENSE").read_bytes()
    yield f"{info}/METADATA", METADATA.format(version=version).encode()
    yield f"{info}/WHEEL", WHEEL.encode()
    yield f"{info}/entry_points.txt", ENTRY_POINTS.encode()


def main(built: Path, version: str) -> None:
    info = f"weft_pyspark-{version}.dist-info"
    record = ""
    with zipfile.ZipFile(built / f"weft_pyspark-{version}-py3-none-any.whl", "w") as wheel:
        for name, data in contents(built, info, version):
            wheel.writestr(zipfile.ZipInfo(name), data)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            record += f"{name},sha256={digest},{len(data)}\n"
        wheel.writestr(zipfile.ZipInfo(f"{info}/RECORD"), f"{record}{info}/RECORD,,\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
