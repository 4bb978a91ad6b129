import os
import socket
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

CHECKOUT = Path(__file__).parents[3]


@pytest.fixture
def sample():
    return lambda name, **how: pd.read_csv(CHECKOUT / "samples" / f"{name}.csv", **how)


@pytest.fixture
def cars(sample):
    """With a named index, a factor whose order is not the alphabet's, and a missing value."""
    frame = sample("mtcars")
    frame.index = [f"car {number}" for number in range(len(frame), 0, -1)]
    gears = frame["gear"].map({3: "three", 4: "four", 5: "five"})
    frame["gears"] = pd.Categorical(gears, ["three", "four", "five"], ordered=True)
    frame.loc["car 28", "wt"] = np.nan
    return frame


@pytest.fixture
def endless():
    """A frame whose exhaustive sweep would take years."""
    values = np.random.default_rng(1).normal(size=(100, 51))
    return pd.DataFrame(values, columns=["y", *(f"x{j}" for j in range(50))])


@pytest.fixture(scope="session")
def silo(tmp_path_factory):
    """The address and token of a silo of its own, which takes uploads of up to 1 MB."""
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
    http, gateway, peers = (str(listener.getsockname()[1]) for listener in listeners)
    for listener in listeners:
        listener.close()
    token = "a-token-for-these-tests"
    ports = ["--http-port", http, "--gateway-port", gateway, "--silo-port", peers]
    store = tmp_path_factory.mktemp("store")
    command = [os.environ["INFLUENCE_TOOL"], "silo", "--store", store, "--max-upload", "1", *ports]
    environment = {**os.environ, "INFLUENCE_TOKEN": token}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        try:
            assert any("The silo is ready" in line for line in process.stderr)
            yield f"http://127.0.0.1:{http}", token
        finally:
            process.kill()
