#!/usr/bin/env bash
# Checks each example adapter on generated cases alone, for the table in docs/results.md.
# Usage: adapters.sh PYTHON, where that Python has the extras `adapters` and `tieval`.
set -u
folder=$(dirname "$0")/../examples/adapters
ladder=--no-ladder
check() {
    printf '\n==== %s\n' "${*:2}"
    cases=$(mktemp -d)
    ltcn check --no-corpus $ladder --cases "$cases" -- "$1" "$folder/$2" "${@:3}"
    rm -r "$cases"
}
check "$1" networkx_adapter.py
check "$1" scipy_adapter.py
check "$1" scipy_adapter.py johnson
check "$1" scipy_adapter.py bellman_ford
check "$1" rustworkx_adapter.py
check "$1" rustworkx_adapter.py dicts
check "$1" tieval_adapter.py
check "$1" timegraph_adapter.py
check "$1" metacsp_adapter.py
check "$1" metacsp_adapter.py --disjunctions --single-pairs
check "$1" deltastn_adapter.py
check "$1" deltastn_adapter.py --floats
check "$1" deltastn_adapter.py --floats --tolerance
check "$1" clingo_dl_adapter.py
check "$1" clingo_dl_adapter.py --unlimited
check "$1" cvc5_adapter.py
check node floyd_warshall.js
ladder=--ladder
check "$1" tieval_adapter.py
printf '\n==== The same faults, by calling each library directly\n'
"$1" "$(dirname "$0")/direct_calls.py"
