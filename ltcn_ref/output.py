"""Writing output whole, or raising an error that says that it is not."""

import errno
import os
import select
import sys
from pathlib import Path
from typing import Any

from ltcn_ref.model import InputError

# These name a file that is open already, which must be added to and not replaced.
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file, or standard output for `-`. If this fails, an existing file stays whole.

    A failure is an `InputError`, except that `BrokenPipeError` says that the reader of standard
    output has left.
    """
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    name = os.fspath(path)
    try:
        if path == "-":
            _write_standard_output(data)
        elif name.startswith(_OPEN_FILES) or (os.path.exists(name) and not os.path.isfile(name)):
            with open(name, "ab", buffering=0) as device:
                _write_all(device, data)
        else:
            _replace(Path(os.path.realpath(name)), data)
    except OSError as error:
        if path == "-" and isinstance(error, BrokenPipeError):
            raise
        place = "standard output" if path == "-" else name
        raise InputError(f"cannot write it: {error.strerror or error}", place) from None


def _write_standard_output(data: bytes) -> None:
    stream = sys.stdout
    if stream is None or stream.closed:
        raise OSError(errno.EBADF, "it is closed")
    stream.flush()
    if buffer := getattr(stream, "buffer", None):
        # Past the buffer, so that what fails now is not tried again as Python exits.
        _write_all(getattr(buffer, "raw", buffer), data)
    else:
        stream.write(data.decode(errors="backslashreplace"))
    stream.flush()


def _write_all(file: Any, data: bytes) -> None:
    """An unbuffered file may take only part of a write, and says why at the next one."""
    rest = memoryview(data)
    while rest:
        written = file.write(rest)
        if written is None:
            select.select([], [file], [])  # A pipe that does not block is full for now.
        elif written == 0:
            raise OSError(errno.EIO, "it takes no more")
        else:
            rest = rest[written:]


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb", buffering=0) as file:
            _write_all(file, data)
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
