#!/bin/bash
# shellcheck source=tests/cli/lib.sh
source tests/cli/lib.sh

json=$root/tests/unit/grammar/version1.ebnf
sums=$root/tests/unit/grammar/version1.json

test_every_file_gets_a_verdict() {
    printf '[1, 2]' >good
    printf '[1,\n 2;' >bad
    expect_status 0 dripstone parse "$json" good
    expect_content "$out" </dev/null
    expect_status 1 dripstone parse "$json" bad good
    expect_content "$err" <<<'bad:2:3: expected [\t\n\r ,.0-9E\]e], found ";"'
    expect_error 'cannot read missing' dripstone parse "$json" missing bad good
    expect_contains "$err" 'bad:2:3:'
}

test_stdin_and_all_bytes() {
    expect_status 0 dripstone parse "$sums" - < <(printf '\0\377+<sum>')
    expect_status 1 dripstone parse "$sums" - <<<1
    expect_content "$err" <<<'<stdin>:1:2: expected "+", "0", "1" or end of input, found "\n"'
    printf 1 >-one
    expect_status 0 dripstone parse -- - -one <"$sums"
}

test_tree() {
    printf '[1, true]' >input
    expect_status 0 dripstone parse "$json" input --tree
    expect_content "$out" <<'END'
document
  value
    array
      "["
      value
        number "1"
      ","
      ws " "
      value
        constant "true"
      "]"
END
    expect_status 0 dripstone parse --tree "$json" input input
    expect_equal "$(grep -c '^# input$' "$out")" 2
}

test_a_terminal_that_looks_like_a_rule_gets_a_warning() {
    echo '{"<start>": [["<b>"]]}' >grammar
    expect_status 0 dripstone parse grammar - < <(printf '<b>')
    expect_contains "$err" "warning: grammar:1:15: rule '<b>' is undefined"
}

test_the_format_is_told_from_the_content() {
    iconv -f UTF-8 -t UTF-16 "$sums" >sums.ebnf
    expect_status 0 dripstone parse sums.ebnf - < <(printf '(1+0)')
}

test_misuse_is_named() {
    expect_error 'at least one file' dripstone parse "$json"
    expect_error 'stdin can be read only once' dripstone parse - - <"$json"
    expect_error 'Is a directory' dripstone parse "$json" .
}

run_tests
