#!/bin/bash
# Mines each parser in tests/parsers, or those named as arguments. None of them has a lexer.
# shellcheck source=tests/cli/mine_lib.sh
source tests/cli/mine_lib.sh

chosen=("$@")

test_each_parser_gives_its_intended_language() {
    check_parsers "$root/tests/parsers" "${chosen[@]}"
}

run_tests
