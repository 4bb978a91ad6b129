#!/usr/bin/env bash
# Installs the Python and R packages outside the checkout, and tests them there against the tool. It leaves
# their results, in JUnit's format, in the folder given.
#
#   clients/test.sh TOOL RESULTS
#
#   PYTHON  the interpreter that has pandas, statsmodels and pytest [default: the system's]
set -euo pipefail
clients="$(cd "$(dirname "$0")" && pwd)"
results="$(mkdir -p "$2" && cd "$2" && pwd)"
INFLUENCE_TOOL="$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"
export INFLUENCE_TOOL LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1
unset INFLUENCE_URL INFLUENCE_TOKEN

"$clients/../deploy/install-clients.sh"
away="$(mktemp -d)"
trap 'rm -rf "$away"' EXIT
cp -R "$clients/python" "$clients/r" "$away"
cd "$away"

test_python() {
  "${PYTHON:-/usr/bin/python3}" -m venv --system-site-packages --without-pip venv &&
    venv/bin/python -m pip install --quiet --no-index --no-build-isolation ./python &&
    venv/bin/python -m pytest --quiet -p no:cacheprovider --junitxml "$results/python.xml" "$clients/python"
}

# Even a note fails the check. The profile keeps it from asking CRAN for its list of packages.
test_r() {
  mkdir -p repository/src/contrib && : >repository/src/contrib/PACKAGES
  echo "options(repos = c(CRAN = 'file://$away/repository'))" >profile.R
  R CMD build r >/dev/null &&
    R_PROFILE_USER="$away/profile.R" JUNIT_FILE="$results/r.xml" _R_CHECK_TESTS_NLINES_=0 \
      R CMD check --no-manual influence_*.tar.gz &&
    grep -qx 'Status: OK' influence.Rcheck/00check.log
}

test_r_manual() {
  # shellcheck disable=SC2016 # The dollars are R's.
  R_LIBS="$away/influence.Rcheck" Rscript -e '
    given <- commandArgs(TRUE)
    library(testthat)
    reporter <- MultiReporter$new(c(CheckReporter$new(), JunitReporter$new(file = given[2])))
    test_dir(given[1], filter = "manual", reporter = reporter, package = "influence", load_package = "installed")
  ' "$clients/r/tests/testthat" "$results/r-manual.xml"
}

status=0
test_python || status=1
test_r || status=1
test_r_manual || status=1
exit $status
