#!/usr/bin/env bash
# Installs the Debian packages that the R and Python clients and their tests need, and any others that are named.
#
#   deploy/install-clients.sh [NAME...]
set -euo pipefail

packages=(
  python3-venv python3-pip python3-setuptools python3-wheel python3-pandas python3-statsmodels python3-pytest
  r-base-core r-cran-curl r-cran-jsonlite r-cran-processx r-cran-repr r-cran-testthat r-cran-xml2 "$@"
)
if ! command -v dpkg-query >/dev/null; then
  echo "note: This is not Debian, so install the like of these yourself: ${packages[*]}" >&2
  exit
fi

missing=()
for package in "${packages[@]}"; do
  [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -eq 0 ] || "$(dirname "$0")/install-package.sh" "${missing[@]}"
