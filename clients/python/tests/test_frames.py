import datetime
import html
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from conftest import CHECKOUT
from numpy.testing import assert_allclose, assert_array_equal

import influence

pytestmark = pytest.mark.filterwarnings("ignore:.*missing value:influence.InfluenceWarning")


def test_frame_gives_the_numbers_of_its_file(sample):
    path = CHECKOUT / "samples" / "gasoline.csv"
    ours = influence.sweep(sample("gasoline", float_precision="round_trip"), "yield ~ .")
    theirs = influence.sweep(path, "yield ~ .")
    assert ours["fit"] == theirs["fit"] and ours["sweep"] == theirs["sweep"]
    assert "without row 4 (index 3), gravity leaves" in " ".join(str(ours).split())


def test_weights_factor_order_and_missing_values_are_kept(cars):
    shuffled = cars["disp"].sample(frac=1, random_state=1)
    result = influence.diagnose(cars, "mpg ~ gears + wt", weights=shuffled)
    fit = smf.wls("mpg ~ gears + wt", cars, weights=cars["disp"]).fit()
    assert list(result.coefficients.index) == ["(Intercept)", "gearsfour", "gearsfive", "wt"]
    assert_allclose(result.coefficients["estimate"], fit.params, rtol=1e-10)
    assert result.cases["status"].eq("missing").to_dict() == cars["wt"].isna().to_dict()


def test_each_type_of_column_arrives_as_what_it_is():
    random = np.random.default_rng(2)
    rows = 40
    frame = pd.DataFrame(
        {
            "y": random.normal(size=rows),
            "count": pd.array([None, *random.integers(9, size=rows - 1)], dtype="Int64"),
            "flag": pd.array([True, None, *(random.random(rows - 2) < 0.5)], dtype="boolean"),
            "region": random.choice(["NA", "EU", "eu", "007"], rows),
            "day": pd.Timestamp("2024-01-01", tz="Asia/Tokyo") + pd.to_timedelta(range(rows), "D"),
            "id": 2**60 + np.arange(rows) % 2,
            "until": [datetime.date(9999, 12, 31)] * rows,
            "tags": [[row] for row in range(rows)],
            2010: random.normal(size=rows).astype("float32"),
        }
    )
    with pytest.warns(influence.InfluenceWarning, match="times in day are compared in UTC"):
        result = influence.diagnose(frame, "y ~ count + flag + region + day + factor(id) + `2010`")
    plain = frame.dropna().assign(days=lambda d: d.index, x=lambda d: d[2010].astype(float))
    plain = plain.astype({"count": float, "flag": float, "id": str})
    fit = smf.ols("y ~ count + flag + region + days + id + x", plain).fit()
    assert_allclose(result.cases["fitted"].dropna(), fit.fittedvalues, rtol=1e-7)
    assert {"regionNA", "regionEU", "regioneu", "flagTRUE"} < set(result.coefficients.index)


def test_numbers_arrive_with_every_bit():
    frame = pd.DataFrame({"y": [0.1 + 0.2, 1 / 3, np.pi, 1e-300, -7.0]})
    frame["x"] = ["1.5", "2", "2", "10", "3"]
    result = influence.diagnose(frame, "y ~ as.numeric(x)")
    slope = np.polyfit(frame["x"].astype(float), frame["y"], 1)[0]
    assert result.coefficients["estimate"].iloc[1] == pytest.approx(slope, rel=1e-12)
    kept = influence.diagnose(frame, "y ~ 1", where="y != 0.30000000000000004 & y != 1e-300")
    assert list(kept.cases["status"] == "filtered") == [True, False, False, True, False]


def test_float32_is_declared_since_large_amounts_do_not_show_it():
    random = np.random.default_rng(1)
    amounts = random.uniform(1.4e8, 1.9e8, (40, 3))
    frame = pd.DataFrame(amounts, columns=["y", "a", "b"], dtype="float32")
    frame["total"] = frame["a"] + frame["b"]
    with pytest.warns(influence.InfluenceWarning) as caught:
        result = influence.diagnose(frame, "y ~ a + b + total")
    assert list(result.coefficients.index) == ["(Intercept)", "a", "b"]
    assert any("single precision" in str(warning.message) for warning in caught)


def test_levels_of_the_index_can_be_named_in_the_formula(sample):
    panel = sample("fatalities")
    formula = "rate ~ beertax | state + year"
    indexed = influence.diagnose(panel.set_index(["state", "year"]), formula)
    flat = influence.diagnose(panel, formula)
    assert_array_equal(indexed.cases["cook"], flat.cases["cook"])
    assert indexed.cases.index.names == ["state", "year"]
    assert list(indexed.rows([1])) == [tuple(panel.loc[0, ["state", "year"]])]


def test_options_are_named_by_their_flags(sample):
    trees = sample("trees")
    response = trees.columns[-1]
    result = influence.diagnose(trees, f"{response} ~ .", drop=range(1, 4), measures="hadi")
    assert list(result.cases["status"][:4]) == ["dropped"] * 3 + ["used"]
    assert "hadi" in result.cases
    sizes = influence.subsets(trees, f"{response} ~ .", size=np.array([2, 3]), top=np.int8(1))
    assert [len(entry["sets"]) for entry in sizes["subsets"]] == [1, 1]
    with pytest.raises(TypeError, match="Did you mean max_terms="):
        influence.select(trees, f"{response} ~ .", maxterms=1)


def test_rows_are_dropped_by_label_by_mask_or_by_their_numbers(sample):
    trees = sample("trees")
    influential = influence.diagnose(trees, "volume ~ .").rows([31])
    for drop in (influential, trees["volume"] > 70, (trees["volume"] > 70)[::-1], [31]):
        cases = influence.diagnose(trees, "volume ~ .", drop=drop).cases
        assert list(cases.index[cases["status"] == "dropped"]) == [30]
    with pytest.raises(TypeError, match="cluster_by= takes a name"):
        influence.diagnose(trees, "volume ~ .", cluster_by=trees["height"])


def test_wide_table_needs_no_formula(sample):
    result = influence.twoway(sample("varieties", index_col=0))
    assert len(result.table("cells")) == sample("varieties", index_col=0).size


def test_bad_input_is_a_value_error_that_names_the_argument(cars):
    with pytest.raises(ValueError, match='Did you mean "disp"'):
        influence.diagnose(cars, "mpg ~ dispp")
    with pytest.raises(influence.BadInputError, match="--alpha is alpha="):
        influence.diagnose(cars, "mpg ~ hp", alpha=2)
    with pytest.raises(influence.BadInputError, match="31 weights for 32 rows"):
        influence.diagnose(cars, "mpg ~ hp", weights=np.ones(31))
    with pytest.raises(TypeError, match="formula comes second"):
        influence.diagnose("mpg ~ hp", cars)


def test_result_shows_its_report_in_a_sandbox_and_outlives_the_tool(cars, tmp_path):
    cars.index = ['"></iframe><script>alert(1)</script>', *cars.index[1:]]
    cars["team"] = ["=1+1", "b"] * 16
    result = pickle.loads(pickle.dumps(influence.diagnose(cars, "mpg ~ hp", delete_by="team")))
    shown = result._repr_html_()
    assert shown.count("<") == 2 and 'sandbox="allow-scripts"' in shown
    page = html.unescape(re.search('srcdoc="([^"]*)"', shown)[1])
    page = page.replace('<base href="about:srcdoc">', "")
    assert page == result.save(tmp_path / "out").read_text(encoding="utf-8")
    assert list(result.table("groups")["group"]) == ["=1+1", "b"]
    with pytest.raises(LookupError, match="no table of models"):
        result.table("models")
