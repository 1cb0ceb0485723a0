"""Writing an output file atomically, so that a failure leaves no partial file."""

import os
import sys
from pathlib import Path

from ltcn_ref.model import InputError

# These paths name a file that is open already, which must be appended to and not replaced.
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file, or standard output for `-`. If this fails, an existing file is unchanged.

    Errors on standard output are left to the caller. `ltcn` handles them in `ltcn_cli.streams`.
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
    """Write a temporary file beside the target, and rename it to the target."""
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
