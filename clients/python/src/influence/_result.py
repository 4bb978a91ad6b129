import html
import io
import json
import os
import re
import tempfile
import webbrowser
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

_TEXT_COLUMNS = (
    "label",
    "status",
    "flags",
    "group",
    "rowLevel",
    "columnLevel",
    "terms",
    "maxDRows",
)

# The tool puts an apostrophe before text that a spreadsheet would run.
_GUARD = re.compile(r"^'(?= *[=+\-@\t\r\n])")


class Result(Mapping[str, Any]):
    """A job's result.json, by key, with the rest of its report. Printing it gives the summary.

    Rows are numbered from 1 in the summary and in result.json; ``rows`` finds them in your index.
    """

    def __init__(self, files: Mapping[str, bytes], index: "pd.Index | None") -> None:
        self._files = files
        self._index = index
        self._content: dict[str, Any] = json.loads(files["result.json"])

    def __getitem__(self, key: str) -> Any:
        return self._content[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def __len__(self) -> int:
        return len(self._content)

    def __repr__(self) -> str:
        return self._files["summary.txt"].decode().rstrip("\n")

    def _repr_html_(self) -> str:
        # Without a base, the report's links to its sections would lead to the notebook.
        report = self._files["report.html"].decode()
        page = html.escape(report.replace("<head>", '<head><base href="about:srcdoc">', 1))
        return (
            f'<iframe title="Influence report" sandbox="allow-scripts" srcdoc="{page}" '
            'style="width: 100%; height: 80vh; border: 0; background: white"></iframe>'
        )

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """The full model's estimates and tests, under R's names."""
        columns = ["name", "estimate", "stdError", "statistic", "pValue"]
        listed = self.get("fit", {}).get("coefficients", [])
        return pd.DataFrame(listed, columns=columns).set_index("name").astype(float)

    @cached_property
    def cases(self) -> pd.DataFrame:
        """The values for each row of the data, on its own index. A row left out has NaN."""
        cases = self.table("cases")
        if self._index is None:
            return cases.set_index("row")
        return cases.drop(columns="label").set_axis(self.rows(cases["row"]))

    def rows(self, numbers: "list[int] | pd.Series") -> pd.Index:
        """The entries of your index for rows as the result numbers them."""
        wanted = pd.Index(numbers, dtype="int64")
        if (wanted < 1).any():
            raise IndexError("A result numbers rows from 1.")
        return wanted if self._index is None else self._index[wanted - 1]

    def table(self, name: str) -> pd.DataFrame:
        """One of the report's tables: cases, groups, models or cells."""
        if f"{name}.parquet" in self._files:
            return pd.read_parquet(io.BytesIO(self._files[f"{name}.parquet"]))
        if f"{name}.csv" not in self._files:
            raise LookupError(
                f"This result has no table of {name}. Its files are {', '.join(self._files)}. "
                "analyze and diagnose give values for each row."
            )
        table = pd.read_csv(
            io.BytesIO(self._files[f"{name}.csv"]),
            dtype=dict.fromkeys(_TEXT_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )
        for column in table.select_dtypes(exclude=["number", "bool"]):
            table[column] = table[column].fillna("").str.replace(_GUARD, "", regex=True)
        return table

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes the report's files, and returns the path of report.html."""
        place = Path(folder)
        place.mkdir(parents=True, exist_ok=True)
        for name, content in self._files.items():
            (place / Path(name).name).write_bytes(content)
        return place / "report.html"

    def show(self) -> None:
        """Opens the report in a browser. In Jupyter, a cell that ends with the result shows it."""
        with tempfile.NamedTemporaryFile(prefix="influence-", suffix=".html", delete=False) as page:
            page.write(self._files["report.html"])
        webbrowser.open(Path(page.name).as_uri())
