import os
from typing import Any

from ._api import Api, Path
from ._errors import BadInputError


class Cluster:
    """A silo's HTTP address, such as ``https://silo:8470``, and the credentials that it asks for.

    The token is by default that of the environment's ``INFLUENCE_TOKEN``. ``certificate`` and
    ``key`` are the PEM files of a client certificate, and ``authority`` is that of whoever signed
    the server's, if the system does not trust it.
    """

    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        certificate: Path | None = None,
        key: Path | None = None,
        authority: Path | None = None,
    ) -> None:
        token = os.environ.get("INFLUENCE_TOKEN", "") if token is None else token
        self._settings: tuple[Any, ...] = (address, token, certificate, key, authority)
        self._api = Api(*self._settings)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._settings

    def __setstate__(self, settings: tuple[Any, ...]) -> None:
        self._settings = settings
        self._api = Api(*settings)

    def __repr__(self) -> str:
        return f"Cluster({self._api.address!r})"


def api_of(cluster: object) -> Api:
    if isinstance(cluster, str) and "://" in cluster:
        cluster = Cluster(cluster)
    if not isinstance(cluster, Cluster):
        raise BadInputError(
            "cluster= takes the address of a silo's --http-port, such as https://silo:8470. "
            "For clustered errors, pass cluster_by=."
        )
    return cluster._api
