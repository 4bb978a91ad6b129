"""Takes a job through a cluster: upload, submit, wait and download."""

import contextlib
import json
import time
from collections.abc import Mapping, Sequence
from typing import Any

from ._api import Api
from ._errors import BadInputError, InfluenceError, UnavailableError, error_of
from ._progress import Progress

_OUTAGE_SECONDS = 300


def upload(api: Api, data: Sequence[bytes] | str) -> str:
    if isinstance(data, str):
        return data
    # The server would hang up in the middle of too large a file, before its reason could be read.
    size, most = sum(map(len, data)), api.server.get("maxUploadBytes")
    if most is not None and size > most:
        raise BadInputError(
            f"The data takes {size / 2**20:.1f} MB, and this cluster at most {most >> 20} MB. "
            "Send fewer columns or rows, or raise the silos' --max-upload."
        )
    return str(api.call("POST", "/uploads", data)["data"])


class Job:
    def __init__(self, api: Api, spec: Mapping[str, Any], is_local: bool) -> None:
        self._api = api
        self._is_local = is_local
        self._id = api.call("POST", "/jobs", [json.dumps(spec).encode()])["id"]

    def finish(self, progress: Progress) -> dict[str, bytes]:
        """Returns its report's files. A cluster keeps them too, and the local tool does not."""
        try:
            while not (status := json.loads(self._get("?wait=0.5")))["hasEnded"]:
                progress.show(status)
            if status["state"] != "succeeded":
                cause = status.get("error", f"Job {self._id} was cancelled.")
                raise error_of(status.get("errorKind"), cause)
            return {name: self._get(f"/files/{name}") for name in status["files"]}
        except KeyboardInterrupt:
            self._try("POST", "/cancel")
            raise
        finally:
            progress.clear()
            if self._is_local:
                self._try("DELETE", "")

    def _get(self, tail: str) -> bytes:
        """A cluster's job outlasts the restart of a silo, and so does the wait for it."""
        deadline = time.monotonic() + _OUTAGE_SECONDS
        while True:
            try:
                return self._api.fetch("GET", f"/jobs/{self._id}{tail}")
            except UnavailableError as error:
                if self._is_local:
                    raise
                if time.monotonic() > deadline:
                    raise UnavailableError(f"{error} Job {self._id} may still go on.") from None
                time.sleep(1)

    def _try(self, method: str, tail: str) -> None:
        with contextlib.suppress(InfluenceError):
            self._api.fetch(method, f"/jobs/{self._id}{tail}")
