#!/usr/bin/env bash
# Usage: run_examples.sh PLAIN CHECKED [COMMAND...]
# Runs the examples in the folder CHECKED, under COMMAND if there is one. Each must print
# and return exactly what its build in PLAIN does, so any report by a checker fails.
set -euo pipefail

plain=$1 checked=$2
shift 2
checker=("$@")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

same() {
    local expect=$1 program=$2 status=0
    shift 2
    "$plain/$program" "$@" >"$scratch/plain" 2>&1 || status=$?
    echo "exit $status" >>"$scratch/plain"
    if [[ $expect == succeeds && $status != 0 || $expect == fails && $status == 0 ]]; then
        cat "$scratch/plain"
        exit 1
    fi
    status=0
    "${checker[@]}" "$checked/$program" "$@" >"$scratch/checked" 2>&1 || status=$?
    echo "exit $status" >>"$scratch/checked"
    diff "$scratch/plain" "$scratch/checked"
    echo "ok $program ${*##*/}"
}

# More agents than one byte can number, with ties and seats.
{
    echo 300 3
    for id in {1..300}; do echo "$id $((id % 3 + 1)) $(((id + 1) % 3 + 1))"; done
    for id in 1 2 3; do echo "$id $((id * id * id)) ($(echo {1..300}))"; done
} >"$scratch/ties.txt"
head -c 40 "$scratch/ties.txt" >"$scratch/cut-off.txt"
echo 0 0 >"$scratch/nobody.txt"

markets=examples-c/markets
same succeeds quickstart
same succeeds trace
same succeeds audit --threads 3 $markets/one-to-one.txt
same succeeds audit --csv $markets/one-to-one.txt
same succeeds audit --seats --lottery 1 $markets/schools.txt
same succeeds audit --seats --lottery 1 --threads 2 "$scratch/ties.txt"
same succeeds audit --seats --lottery 1 --matching "$scratch/ties.txt"
same succeeds audit "$scratch/nobody.txt"
same fails audit --seats "$scratch/ties.txt"
same fails audit "$scratch/cut-off.txt"
