#!/bin/bash
# After a deliberate change to how grammars read, renew examples/NAME.ebnf with `mine -o`.
# shellcheck source=tests/cli/mine_lib.sh
source tests/cli/mine_lib.sh

examples=$root/examples

# check_example SOURCE [LEXER]
# Seed 1 is the default, and gives the expected text. The others give its language.
check_example() {
    local source=$examples/$1 expected=$examples/${1%.*}.ebnf seed
    expect_status 0 dripstone mine "$source"
    expect_content "$out" <"$expected"
    expect_lexer "${2-}"
    expect_contains "$err" 'search: finished'
    expect_contains "$err" 'precision: 100.0%'
    for seed in 2 3; do
        mine "$source" --seed "$seed"
        expect_same_language mined "$expected"
    done
}

test_arithmetic() {
    check_example arithmetic.c
    expect_verdict 0 ' - -(1 +02)/\t((((((3))))))\n'
    expect_verdict 1 '+1'
    expect_verdict 1 '1 2'
}

test_config() {
    check_example config.cpp
    expect_verdict 0 'a { b = [-1, "\\"", [true]]; # \x00\n } # no newline'
    expect_verdict 1 'a = [1,];'
    expect_verdict 1 'a { # }'
}

test_json() {
    check_example json.c
    expect_verdict 0 '{"\\uD83D\\ude00\xff": [-0.1e+2, null, {}]}\n'
    expect_verdict 1 '"\\uD83D"'
    expect_verdict 1 '"\\ude00"'
    expect_verdict 1 '01'
}

test_sexp() {
    check_example sexp.c next_token
    expect_verdict 0 "(1+ '(a.b)\"\\\\\";\"x) ; no newline"
    expect_verdict 0 '(a . bc)'
    expect_verdict 1 '(a . b c)'
    expect_verdict 1 '(. a)'
    expect_verdict 1 '"\\x"'
    expect_verdict 1 '(a ; )'
}

test_statements() {
    check_example statements.c getsym
    expect_verdict 0 'if(a)if(b)c++;else{print f(1,-2)<=3;}// no newline'
    expect_verdict 0 'let iff=a+ +b/***//2;'
    expect_verdict 0 'let/**/a;'
    expect_verdict 1 'leta;'
    expect_verdict 1 'let if;'
    expect_verdict 1 'a=a++b;'
    expect_verdict 1 'a=1<2<3;'
    expect_verdict 1 'if(a)b++;else b++;else b++;'
}

test_url_decode() {
    check_example url_decode.c
    expect_verdict 0 'a+b%2F~'
    expect_verdict 1 '%2g'
}

test_query() {
    check_example query.c 'the loop in tokenize'
    expect_verdict 0 "SeLeCt a.b AS c,'it''s'from t where not(a<>1or b in(1,2))order by a desc;"
    expect_verdict 0 'select selects from fromage'
    expect_verdict 1 'select FROM from t'
    expect_verdict 1 'selecta from t'
    expect_verdict 1 'select*from t where a< =1'
}

test_an_ebnf_file_holds_what_stdout_would() {
    expect_status 0 dripstone mine "$examples/url_decode.c" -o grammar.ebnf
    expect_content "$out" </dev/null
    expect_content grammar.ebnf <"$examples/url_decode.ebnf"
}

test_json_output_has_the_same_language_and_one_seed_gives_one_output() {
    local run
    for run in first second; do
        expect_status 0 dripstone mine "$examples/json.c" --seed 7 -o $run.json \
            --dump-traces $run.traces
    done
    cmp first.json second.json
    cmp first.traces second.traces
    json_get first.json '<start>' 0 0 >start
    expect_contains start '<'
    expect_same_language first.json "$examples/json.ebnf"
}

run_tests
