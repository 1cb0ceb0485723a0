"""Writing output whole, or raising an error that says that it is not."""

import os
import sys
from pathlib import Path

from ltcn_ref.model import InputError

# These name a file that is open already, which must be added to and not replaced.
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file, or standard output for `-`. If this fails, an existing file stays whole.

    Standard output is guarded by whoever owns the process, as `ltcn_cli.streams` does.
    """
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    name = os.fspath(path)
    if name == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    try:
        if name.startswith(_OPEN_FILES) or (os.path.exists(name) and not os.path.isfile(name)):
            with open(name, "ab") as device:
                device.write(data)
        else:
            _replace(Path(os.path.realpath(name)), data)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror or error}", name) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
