#!/bin/bash
# shellcheck source=tests/cli/lib.sh
source tests/cli/lib.sh

json=$root/tests/unit/grammar/version1.ebnf

test_prints_ten_lines_by_default() {
    expect_status 0 dripstone generate - <<<'s ::= "a" [0-9]'
    expect_equal "$(sort "$out" | tr -d '\n')" a0a1a2a3a4a5a6a7a8a9
    expect_status 0 dripstone generate "$json" -n 0
    expect_content "$out" </dev/null
}

test_the_seed_decides_the_output() {
    dripstone generate "$json" >default
    expect_status 0 dripstone generate --seed 1 "$json"
    expect_content "$out" <default
    expect_status 1 cmp default - < <(dripstone generate --seed=2 "$json")
}

test_jsonl_spells_bytes_as_code_points() {
    expect_status 0 dripstone generate - -n 1 --jsonl <<<'s ::= "\x00\n\"\\\xffé"'
    expect_content "$out" <<<'"\u0000\n\"\\\u00ff\u00c3\u00a9"'
}

test_files_parse_and_older_ones_stay() {
    expect_status 0 dripstone generate "$json" -n 50 -o 'new/a corpus'
    expect_status 0 dripstone parse "$json" 'new/a corpus'/*
    echo mine >'new/a corpus/000001'
    expect_status 0 dripstone generate "$json" -n 5 -o 'new/a corpus'
    expect_content 'new/a corpus/000001' <<<mine
    expect_equal "$(find new -type f | wc -l)" 55
}

test_help() {
    expect_status 0 dripstone generate --help
    expect_contains "$out" '-n, --count COUNT'
    expect_status 0 dripstone --help
    expect_contains "$out" generate
    expect_status 0 dripstone --version
    expect_contains "$out" 'dripstone '
}

test_misuse_is_named() {
    expect_error 'usage:' dripstone
    expect_error "unknown command 'make'" dripstone make
    expect_error 'takes one grammar' dripstone generate
    expect_error 'unknown option --size' dripstone generate "$json" --size
    expect_error 'unknown option -x' dripstone generate "$json" -x
    expect_error '--seed needs a value' dripstone generate "$json" --seed
    expect_error '--jsonl takes no value' dripstone generate "$json" --jsonl=1
    expect_error 'not both' dripstone generate "$json" --jsonl -o corpus
    for count in -1 1x '' 99999999999999999999; do
        expect_error "not '$count'" dripstone generate "$json" -n "$count"
    done
}

generate_into_a_full_disk() {
    dripstone generate "$json" >/dev/full
}

test_failures_are_named() {
    expect_error 'cannot read missing.ebnf' dripstone generate missing.ebnf
    expect_error "<stdin>:1:7: rule 't' is undefined" dripstone generate - <<<'s ::= t'
    expect_error 'larger than 16777216 bytes' dripstone generate /dev/zero
    expect_error 'cannot write the output' generate_into_a_full_disk
    touch file
    expect_error 'Not a directory' dripstone generate "$json" -o file
}

run_tests
