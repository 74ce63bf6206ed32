"""A connection to the JVM. A message is a tag byte, a length of four bytes, and a body."""

from __future__ import annotations

import socket
import struct
from collections.abc import Iterator

BATCH = b"B"

_HEADER = struct.Struct(">ci")
_BUFFER_BYTES = 64 << 10
_PIECE_BYTES = 16 << 20


class Link:
    """For one thread at a time."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._in = connection.makefile("rb", _BUFFER_BYTES)
        self._out = bytearray()

    def send(self, tag: bytes, body: bytes) -> None:
        """The message leaves by the next `receive` at the latest."""
        if len(body) >> 31:
            raise ValueError(f"A record of {len(body)} bytes is over the limit of 2 GB. Split it.")
        self._out += _HEADER.pack(tag, len(body))
        if len(self._out) + len(body) < _BUFFER_BYTES:
            self._out += body
        else:
            self._flush()
            self._connection.sendall(body)

    def _flush(self) -> None:
        if self._out:
            self._connection.sendall(self._out)
            self._out.clear()

    def receive(self) -> tuple[bytes, list[bytes], bytes]:
        """Waits for a message that is no batch: its tag, the batches before it, and its body."""
        self._flush()
        batches: list[bytes] = []
        while True:
            tag, length = _HEADER.unpack(self._read(_HEADER.size))
            body = self._read(length)
            if tag != BATCH:
                return tag, batches, body
            batches.append(body)

    def _read(self, length: int) -> bytes:
        data: bytes = self._in.read(length)
        if len(data) < length:
            raise ConnectionResetError("The JVM has closed the connection")
        return data

    def close(self) -> None:
        self._in.close()
        self._connection.close()


def connect(address: str) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    try:
        # A script's socket.setdefaulttimeout must not end a long job.
        connection.settimeout(None)
        connection.connect(address)
    except OSError:
        connection.close()
        raise
    return connection


def pieces(data: bytes) -> Iterator[bytes]:
    """Cuts bytes that may be too many for one Java array."""
    return (data[at : at + _PIECE_BYTES] for at in range(0, len(data), _PIECE_BYTES))
