import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from statsmodels.stats.outliers_influence import OLSInfluence

import influence

pytestmark = pytest.mark.filterwarnings("ignore:.*missing value:influence.InfluenceWarning")

families = sm.families


def halved(values):
    return values / 2


def assert_same_fit(result, fit, errors=True):
    order, found = np.argsort(fit.params.to_numpy()), result.coefficients.sort_values("estimate")
    assert_allclose(found["estimate"], fit.params.iloc[order], rtol=1e-5)
    if errors:
        assert_allclose(found["stdError"], fit.bse.iloc[order], rtol=1e-4)


def test_cases_are_those_of_olsinfluence_on_the_frames_own_index(cars):
    fit = smf.ols("mpg ~ gears + wt + np.log(hp)", cars).fit()
    with pytest.warns(influence.InfluenceWarning, match="1 row with a missing value is"):
        cases = influence.diagnose(fit).cases
    assert cases.index.equals(cars.index)
    assert cases.loc["car 28", "status"] == "missing" and np.isnan(cases.loc["car 28", "cook"])

    used, expected = cases.drop("car 28"), OLSInfluence(fit)
    assert_allclose(used["cook"], expected.cooks_distance[0], rtol=1e-9)
    assert_allclose(used["leverage"], expected.hat_matrix_diag, rtol=1e-9)
    assert_allclose(used["rstudent"], expected.resid_studentized_external, rtol=1e-9)
    assert_allclose(used["dffits"], expected.dffits[0], rtol=1e-9)
    assert_allclose(used["covratio"], expected.cov_ratio, rtol=1e-9)
    names = ["(Intercept)", "gearsfour", "gearsfive", "wt", "np.log(hp)"]
    assert_allclose(used[[f"dfbetas:{name}" for name in names]], expected.dfbetas, atol=1e-9)


@pytest.mark.parametrize(
    "formula",
    [
        "np.log(mpg) ~ wt * C(am) + I(hp ** 2)",
        "mpg ~ C(gears, Treatment('five')) * wt",
        "mpg ~ 0 + C(cyl) + wt",
        "mpg ~ halved(disp) + center(hp) + I(qsec > 18)",
        "mpg ~ cr(hp, df=3, constraints='center') + bs(disp, df=4)",
        "mpg ~ Q('wt') + C(Q('cyl')):hp + cyl",
        "mpg ~ 1",
        "mpg ~ C(vs):C(am)",
        "mpg ~ wt:hp + wt:C(am)",
        "mpg ~ C(am) + C(am):C(vs) + gears:wt",
    ],
)
def test_any_formula_of_patsys_is_carried_over(cars, formula):
    fit = smf.ols(formula, cars).fit()
    assert_same_fit(influence.diagnose(fit), fit)


def test_reference_level_and_names_are_kept(cars):
    fit = smf.ols("mpg ~ C(gears, Treatment('four')) + I(hp ** 2)", cars).fit()
    names = list(influence.diagnose(fit).coefficients.index)
    assert names == ["(Intercept)", "gearsthree", "gearsfive", "I(hp^2)"]


def test_weights_subset_and_repeated_index_keep_their_rows(cars):
    cars = cars.set_axis(cars["cyl"])
    weights = cars["disp"].where(cars["mpg"] != 21.4).to_numpy()
    fit = smf.wls("mpg ~ wt", cars, weights=weights).fit()
    result = influence.diagnose(fit)
    assert_same_fit(result, fit)
    assert result.cases.index.equals(cars.index)
    assert_allclose(result.cases["residual"].dropna(), fit.resid, rtol=1e-9)

    light = smf.ols("mpg ~ hp", cars, subset=(cars["wt"] < 3).to_numpy()).fit()
    assert_allclose(influence.diagnose(light).cases["fitted"], light.fittedvalues, rtol=1e-9)


@pytest.mark.parametrize(
    "make",
    [
        lambda d: smf.logit("am ~ wt", d).fit(disp=0),
        lambda d: smf.poisson("carb ~ wt", d, exposure=d["hp"], offset=d["vs"]).fit(disp=0),
        lambda d: smf.glm("carb ~ wt", d, family=families.Poisson()).fit(scale="X2"),
        lambda d: smf.glm("carb + gear ~ hp", d, family=families.Binomial()).fit(),
        lambda d: smf.glm("mpg ~ wt", d, var_weights=d["hp"]).fit(),
        lambda d: smf.glm("mpg ~ wt", d, family=families.Gamma(families.links.log())).fit(),
        lambda d: smf.ols("mpg ~ wt", d).fit(cov_type="HC3"),
        lambda d: smf.glm("carb ~ wt", d, family=families.Poisson()).fit(cov_type="HC3"),
        lambda d: smf.ols("mpg ~ hp", d).fit(cov_type="cluster", cov_kwds={"groups": d["carb"]}),
    ],
)
@pytest.mark.filterwarnings("ignore:There are few clusters", "ignore:These are t tests")
def test_family_offsets_and_standard_errors_are_carried_over(cars, make):
    fit = make(cars)
    assert_same_fit(influence.diagnose(fit), fit)


def test_probit_is_carried_over(cars):
    fit = smf.probit("am ~ wt", cars).fit(disp=0)
    assert_same_fit(influence.diagnose(fit), fit, errors=False)


def test_every_command_takes_a_fitted_model(cars):
    fit = smf.ols("mpg ~ gears + np.log(wt) + hp + qsec", cars).fit()
    assert "np.log(wt)" in influence.select(fit)["select"]["best"]["terms"]
    assert "qsec" in influence.sweep(fit, keep="qsec")["sweep"]["stability"]["terms"]
    assert influence.subsets(fit, size=2)["subsets"][0]["proved"]
    assert influence.fragility(fit, coefficient="hp")["fragility"]["upperBound"] >= 1
    assert influence.transform(fit)["transform"]["lambda"] < 1
    groups = influence.diagnose(fit, delete_by="carb").table("groups")
    assert set(groups["group"]) == set(cars["carb"].astype(str))


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda d: smf.rlm("mpg ~ wt", d).fit(), "RLM"),
        (lambda d: smf.ols("mpg ~ wt", d).fit_regularized(alpha=1), "penalised"),
        (lambda d: smf.glm("mpg ~ wt + hp", d).fit_constrained("wt = hp"), "constrained"),
        (lambda d: sm.OLS(d["mpg"], d[["hp"]]).fit(), "formula"),
        (lambda d: smf.ols("mpg ~ C(cyl, Sum)", d).fit(), "treatment contrasts"),
        (lambda d: smf.ols("mpg ~ hp + I(2 * hp)", d).fit(), "collinear"),
        (lambda d: smf.glm("carb ~ hp", d, freq_weights=d["cyl"]).fit(), "freq_weights"),
        (lambda d: smf.glm("carb ~ hp", d, family=families.NegativeBinomial()).fit(), "Negative"),
        (lambda d: smf.glm("mpg ~ hp", d).fit(scale=2.0), "scale"),
        (lambda d: smf.ols("mpg ~ hp", d).fit(cov_type="HAC", cov_kwds={"maxlags": 1}), "HAC"),
    ],
)
def test_model_that_cannot_be_carried_over_is_refused(cars, make, cause):
    with pytest.raises(influence.UnsupportedModelError, match=cause):
        influence.diagnose(make(cars))


def test_data_that_changed_after_the_fit_is_noticed_by_its_coefficients(cars):
    fit = smf.ols("mpg ~ hp + C(am)", cars).fit()
    cars["hp"] = cars["hp"] * 1000
    assert_same_fit(influence.diagnose(fit), fit)
    cars.loc["car 1", "am"] = 0
    with pytest.raises(influence.UnsupportedModelError, match="not carried over faithfully"):
        influence.diagnose(fit)


def test_tests_of_another_distribution_are_warned_of(cars):
    model = smf.ols("mpg ~ hp", cars)
    with pytest.warns(influence.InfluenceWarning, match="t tests, and the fit's are z"):
        influence.diagnose(model.fit(cov_type="HC3"))
    fit = model.fit(cov_type="HC3", use_t=True)
    assert_allclose(influence.diagnose(fit).coefficients["pValue"], fit.pvalues, rtol=1e-8)
    assert "transform" in influence.transform(fit)


@pytest.mark.filterwarnings("ignore:.*not proved")
def test_fits_own_names_and_index_levels_can_be_used(cars):
    cars = cars.rename(columns={"qsec": "time "}).set_index("carb")
    fit = smf.ols("mpg ~ C(gears, Treatment('four')) + I(hp ** 2) + Q('time ')", cars).fit()
    for name, ours in zip(fit.params.index, ["(Intercept)", "gearsthree", "gearsfive", "I(hp^2)"]):
        found = influence.fragility(fit, coefficient=name, time_limit=0.1, progress=False)
        assert found["fragility"]["coefficient"] == ours
    assert len(influence.diagnose(fit, delete_by="carb").table("groups")) == 6
    with pytest.warns(influence.InfluenceWarning, match="few clusters"):
        both = influence.diagnose(fit, cluster_by=["carb", "cyl"])["fit"]
    assert (both["clusters"]["name"], both["secondClusters"]["name"]) == ("carb", "cyl")
    with pytest.raises(influence.BadInputError, match='"wt" is missing in some'):
        influence.diagnose(fit, cluster_by="wt")


def test_two_way_table_is_held_to_the_models_residuals():
    table = pd.DataFrame({"a": ["01", "1.10", "1.1"] * 4, "b": np.repeat(range(4), 3)})
    table["y"] = np.sin(range(12))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", influence.InfluenceWarning)
        result = influence.twoway(smf.ols("y ~ a + C(b)", table).fit(), simulations=99)
    assert set(result.table("cells")["rowLevel"]) == set(table["a"])
    with pytest.raises(influence.UnsupportedModelError, match="two additive factors"):
        influence.twoway(smf.ols("y ~ a + b", table).fit(), simulations=99)


def test_options_that_would_change_the_model_are_refused(cars):
    with pytest.raises(TypeError, match="drop="):
        influence.diagnose(smf.ols("mpg ~ hp", cars).fit(), drop=[1])


def test_level_with_no_rows_is_no_obstacle(cars):
    cars["gears"] = pd.Categorical(cars["gears"], ["three", "two", "four", "five"])
    result = influence.diagnose(smf.ols("mpg ~ gears", cars).fit())
    assert list(result.coefficients.index) == ["(Intercept)", "gearsfour", "gearsfive"]
