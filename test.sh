#!/usr/bin/env bash
# Installs what the tests need, builds everything and runs every test. With arguments, which go to
# `dotnet test`, it leaves out the tests of the R and Python packages.
set -euo pipefail
cd "$(dirname "$0")"

command -v node >/dev/null || deploy/install-package.sh nodejs
command -v npm >/dev/null || deploy/install-package.sh npm
# Azurite needs Node.js 20, which is newer than some distributions' own.
if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
  npm install --prefix artifacts/node --no-package-lock --no-audit --no-fund --loglevel error node@20
  export PATH="$PWD/artifacts/node/node_modules/.bin:$PATH"
fi

if ! [ -x "${CHROMIUM:-}" ] &&
  ! command -v "${CHROMIUM:-chromium}" chromium chromium-browser google-chrome >/dev/null; then
  if grep -qs '^ID=ubuntu' /etc/os-release; then
    # Ubuntu packages Chromium only as a snap, so there the tests use Playwright's own build.
    dotnet build tests/Analyses.Tests --configuration Release
    node artifacts/bin/Analyses.Tests/release/.playwright/package/cli.js install --with-deps chromium
  else
    deploy/install-package.sh chromium
  fi
fi
deploy/install-azurite.sh
for program in curl jq; do
  command -v "$program" >/dev/null || deploy/install-package.sh "$program"
done
command -v ps >/dev/null || deploy/install-package.sh procps

results=artifacts/test-results
rm -rf "$results"
status=0
dotnet test Influence.sln --configuration Release --logger trx --results-directory "$results" "$@" || status=$?
[ $# -gt 0 ] || clients/test.sh artifacts/bin/Cli/release/influence "$results" || status=$?

# The sum of an attribute over the elements of a name in all the results.
count() {
  cat "$results"/*.{trx,xml} 2>/dev/null | grep -o "<$1 [^>]*" | grep -o " $2=\"[0-9]*" | tr -dc '0-9\n' |
    awk '{ sum += $1 } END { print sum + 0 }' || true
}
# A skipped test counts as failed.
failed=$(($(count Counters total) - $(count Counters passed)))
for outcome in failures errors skipped; do
  failed=$((failed + $(count testsuite $outcome)))
done
passed=$(($(count Counters total) + $(count testsuite tests) - failed))
echo "$passed passed, $failed failed"
[ "$status" -eq 0 ] && [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
