"""The installed tool, started once and ended with this process."""

import atexit
import os
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path

from ._api import Api
from ._errors import UnavailableError, printable

_HOW_TO_INSTALL = (
    "With the .NET 10 SDK, in a clone of Influence, run:\n"
    "  deploy/pack.sh\n"
    "  dotnet tool install --global Influence.Cli --add-source artifacts/packages\n"
    "Or set INFLUENCE_TOOL to the program's path, or pass cluster= the address of a silo."
)
_STOP_SECONDS = 5

_lock = threading.Lock()
_running: "tuple[subprocess.Popen[bytes], Api] | None" = None


def local_api() -> Api:
    global _running
    with _lock:
        # To a forked process its parent's tool looks as if it had ended, so it starts its own.
        if _running is None or _running[0].poll() is not None:
            _running = _start(_find())
        return _running[1]


def _find() -> str:
    named = os.environ.get("INFLUENCE_TOOL")
    # A notebook that was started from the desktop often lacks the shell's PATH.
    places = os.pathsep.join([os.environ.get("PATH", ""), str(Path.home() / ".dotnet" / "tools")])
    found = shutil.which(named or "influence", path=places)
    if found is None:
        lacking = f'INFLUENCE_TOOL is "{named}", which is no program' if named else "It is missing"
        raise UnavailableError(f"The influence tool is needed. {lacking}. {_HOW_TO_INSTALL}")
    return found


def _start(program: str) -> "tuple[subprocess.Popen[bytes], Api]":
    with tempfile.TemporaryFile() as errors:
        # It ends when its input closes, which happens however this process ends. In a session of
        # its own it is spared the Ctrl-C that is meant for one job.
        process = subprocess.Popen(
            [program, "serve", "--temporary"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        atexit.register(_stop, process)
        assert process.stdout is not None
        with process.stdout:
            address, _, token = process.stdout.readline().decode(errors="replace").partition(" ")
        if not address.startswith("http://"):
            _stop(process)
            errors.seek(0)
            said = printable(" ".join(errors.read().decode(errors="replace").split()))
            raise UnavailableError(
                f"{program} did not start; it must be of release 1.1 or later. It said: {said}"
            )
    return process, Api(address, token)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    assert process.stdin is not None
    process.stdin.close()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        # A forked process still holds the pipe open.
        process.terminate()
