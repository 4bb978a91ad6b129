#!/usr/bin/env bash
# Builds everything and runs every test. Arguments go to `dotnet test`.
set -euo pipefail
cd "$(dirname "$0")"

results=artifacts/test-results
rm -rf "$results"
status=0
dotnet test Influence.sln --configuration Release --logger trx --results-directory "$results" "$@" || status=$?

count() { cat "$results"/*.trx 2>/dev/null | grep -o "<Counters[^>]*" | grep -o " $1=\"[0-9]*" | tr -dc '0-9\n' | awk '{ sum += $1 } END { print sum + 0 }' || true; }
passed=$(count passed)
# A skipped test counts as failed.
failed=$(($(count total) - passed))
echo "$passed passed, $failed failed"
[ "$status" -eq 0 ] && [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
