#!/bin/bash
# Mines each parser in tests/parsers, or those named as arguments. NAME.ebnf beside it has the
# language that its source means, and these comments:
#
#     # options: what `mine` needs besides the source
#     # accepts: an input, with printf's escapes
#     # rejects: likewise
# shellcheck source=tests/cli/mine_lib.sh
source tests/cli/mine_lib.sh

parsers=$root/tests/parsers
chosen=("$@")

# field GRAMMAR NAME
field() {
    sed -n "s/^# $2: //p" "$1"
}

check_parser() {
    local intended=$1 options input
    read -ra options <<<"$(field "$intended" options)"
    mine "${intended%.ebnf}".c* "${options[@]}"
    expect_contains "$err" 'search: finished'
    expect_contains "$err" 'precision: 100.0%'
    expect_lacks "$err" 'not in the grammar'
    while IFS= read -r input; do
        expect_verdict 0 "$input"
    done < <(field "$intended" accepts)
    while IFS= read -r input; do
        expect_verdict 1 "$input"
    done < <(field "$intended" rejects)
    expect_same_language mined "$intended"
}

test_each_parser_gives_its_intended_language() {
    local name failed=()
    ((${#chosen[@]})) || mapfile -t chosen < <(basename -s .ebnf "$parsers"/*.ebnf)
    for name in "${chosen[@]}"; do
        echo "  $name"
        # In a job, since a failure ends its shell and `||` would turn off `set -e`.
        check_parser "$parsers/$name.ebnf" &
        wait $! || failed+=("$name")
    done
    ((${#failed[@]} == 0)) || fail "${failed[*]}"
}

run_tests
