import json
import os
import pickle
import re
import signal
import subprocess
import sys
import time
import urllib.request

import numpy as np
import pandas as pd
import pytest
from conftest import CHECKOUT

import influence

SMALL_CALL = f"influence.diagnose({str(CHECKOUT / 'samples' / 'gasoline.csv')!r}, 'yield ~ .')"


def python(code, **environment):
    return subprocess.Popen(
        [sys.executable, "-u", "-c", f"import influence, pandas\n{code}"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        cwd=CHECKOUT,
        env={**os.environ, **environment},
        start_new_session=True,
    )


def jobs_of(silo):
    address, token = silo
    request = urllib.request.Request(
        f"{address}/v1/jobs", None, {"Authorization": f"Bearer {token}"}
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return json.load(response)["jobs"]


def test_package_is_installed_outside_the_checkout():
    assert not influence.__file__.startswith(str(CHECKOUT))


def test_readme_example_runs():
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    (example,) = re.findall("```python\n(.*?)```", readme, re.DOTALL)
    assert example.count("\n") == 3
    output, errors = python(example).communicate()
    assert "BIC chooses gravity + temp10 + endpoint" in output, errors


def test_manual_examples_run(tmp_path):
    page = (CHECKOUT / "docs" / "python.md").read_text(encoding="utf-8")
    example = re.findall("```python\n(.*?)```", page, re.DOTALL)[0]
    process = python(example.replace('"report"', repr(str(tmp_path))))
    _, errors = process.communicate()
    assert process.returncode == 0 and (tmp_path / "report.html").exists(), errors


@pytest.mark.parametrize("ending", [signal.SIGKILL, None])
def test_tool_starts_once_asks_for_a_token_and_ends_with_its_caller(tmp_path, ending):
    code = f"for _ in 1, 2: {SMALL_CALL}; print(influence._tool.local_api().address)\ninput()"
    with python(code, TMPDIR=str(tmp_path)) as caller:
        first, second = caller.stdout.readline(), caller.stdout.readline()
        assert first == second and first.startswith("http://127.0.0.1:")
        with pytest.raises(influence.BadInputError, match="needs a token"):
            influence.diagnose("store:none", "y ~ x", cluster=first.strip())
        (store,) = tmp_path.glob("influence-*")
        assert not list(store.glob("jobs/*/report/*"))
        caller.send_signal(ending) if ending else caller.communicate("\n")
    deadline = time.monotonic() + 300
    while store.exists() and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not store.exists()
    with pytest.raises(influence.UnavailableError):
        influence.diagnose("store:none", "y ~ x", cluster=first.strip())


def test_tool_that_has_died_is_started_again(sample):
    influence.diagnose(sample("gasoline"), "yield ~ .")
    process, _ = influence._tool._running
    process.terminate()
    process.wait()
    assert influence.diagnose(sample("gasoline"), "yield ~ .")["fit"]["n"] == 32


def test_missing_tool_is_named_with_how_to_install_it(tmp_path):
    nowhere = {"INFLUENCE_TOOL": "", "PATH": str(tmp_path), "HOME": str(tmp_path)}
    _, errors = python(SMALL_CALL, **nowhere).communicate()
    assert "UnavailableError" in errors and "dotnet tool install" in errors


def test_address_uses_that_cluster_with_its_token_and_limits(silo, sample):
    address, token = silo
    cluster = pickle.loads(pickle.dumps(influence.Cluster(address, token=token)))
    result = influence.diagnose(sample("gasoline"), "yield ~ .", cluster=cluster)
    assert result["run"]["jobId"] in [job["id"] for job in jobs_of(silo)]
    assert token not in repr(cluster)
    with pytest.raises(influence.BadInputError, match="at most 1 MB"):
        influence.diagnose(pd.DataFrame({"y": np.zeros(200_000)}), "y ~ 1", cluster=cluster)
    with pytest.raises(influence.BadInputError, match="token is not one"):
        wrong = influence.Cluster(address, token="another-token-of-some-length")
        influence.diagnose(sample("gasoline"), "yield ~ .", cluster=wrong)
    with pytest.raises(influence.BadInputError, match="cluster_by="):
        influence.diagnose(sample("gasoline"), "yield ~ .", cluster="gravity")


@pytest.mark.parametrize("on_cluster", [True, False])
def test_long_job_shows_progress_and_an_interrupt_cancels_it(silo, endless, tmp_path, on_cluster):
    endless.to_csv(tmp_path / "endless.csv", index=False)
    code = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    influence.sweep(pandas.read_csv({str(tmp_path / "endless.csv")!r}), "y ~ .", exhaustive=True)
except KeyboardInterrupt:
    tool = influence._tool._running
    print(tool[1].call("GET", "/jobs")["jobs"] if tool else "interrupted")
"""
    address, token = silo
    environment = {"INFLUENCE_URL": address, "INFLUENCE_TOKEN": token} if on_cluster else {}
    with python(code, **environment) as caller:
        assert any(re.match(r"\d+% \w", line) for line in caller.stderr)
        # A terminal's Ctrl-C goes to the whole group, and must spare the tool.
        os.killpg(caller.pid, signal.SIGINT)
        output, errors = caller.communicate()
    assert output == ("interrupted\n" if on_cluster else "[]\n"), errors
    if on_cluster:
        assert [job["state"] for job in jobs_of(silo) if job["command"] == "sweep"] == ["cancelled"]
