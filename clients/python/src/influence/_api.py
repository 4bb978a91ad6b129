import http.client
import ipaddress
import json
import os
import ssl
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ._errors import BadInputError, InfluenceError, UnavailableError, error_of

_TIMEOUT_SECONDS = 600

Path = str | os.PathLike[str]


class Api:
    """The routes of one server."""

    def __init__(
        self,
        address: str,
        token: str,
        certificate: Path | None = None,
        key: Path | None = None,
        authority: Path | None = None,
    ) -> None:
        parts = urllib.parse.urlsplit(address)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise BadInputError(
                f'"{address}" is not an address such as https://silo:8470. '
                "Its port is the silo's --http-port."
            )
        self.address = address.rstrip("/")
        self._token = token.strip()
        if not all("!" <= letter <= "~" for letter in self._token):
            raise BadInputError("A token is one word of ASCII letters, digits and signs.")

        # With no handler for redirects, neither the token nor the data can be sent elsewhere.
        self._opener = urllib.request.OpenerDirector()
        if not _is_loopback(parts.hostname):
            self._opener.add_handler(urllib.request.ProxyHandler())
        self._opener.add_handler(urllib.request.HTTPHandler())
        if parts.scheme == "https":
            tls = ssl.create_default_context(cafile=authority)
            if certificate is not None:
                tls.load_cert_chain(certificate, key)
            self._opener.add_handler(urllib.request.HTTPSHandler(context=tls))

    @cached_property
    def server(self) -> Any:
        """Its limits and the job's schema."""
        return self.call("GET", "/server")

    def call(self, method: str, route: str, body: Sequence[bytes] = ()) -> Any:
        answer = self.fetch(method, route, body)
        try:
            return json.loads(answer)
        except ValueError:
            raise InfluenceError(f"What answers at {self.address} is not Influence.") from None

    def fetch(self, method: str, route: str, body: Sequence[bytes] = ()) -> bytes:
        request = urllib.request.Request(f"{self.address}/v1{route}", body or None, method=method)
        request.add_header("Content-Length", str(sum(map(len, body))))
        if self._token:
            request.add_header("Authorization", f"Bearer {self._token}")
        try:
            with self._opener.open(request, timeout=_TIMEOUT_SECONDS) as response:
                status: int = response.status
                content: bytes = response.read()
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            raise UnavailableError(f"Cannot reach Influence at {self.address}: {cause}") from None
        if status >= 300:
            raise self._refusal(status, content)
        return content

    def _refusal(self, status: int, content: bytes) -> InfluenceError:
        try:
            problem = json.loads(content)
            kind, detail = problem["kind"], problem["detail"]
        except (ValueError, KeyError, TypeError):
            # A proxy in front of the silos answers in its own way.
            kind = "unavailable" if status in (502, 503, 504) else "system"
            detail = f"{self.address} answered with the status {status}."
        advice = " Set INFLUENCE_TOKEN, or pass credentials to Cluster." if status == 401 else ""
        return error_of(kind, detail + advice)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
