#!/bin/bash
# The commands, given a grammar with tokens.
source tests/cli/lib.sh

write_grammar() {
    cat >let.ebnf <<'END'
program ::= statement+
statement ::= "let" NAME ("=" sum)? ";"  # let.c:20
sum ::= (NAME | NUMBER) ("+" sum)?

%tokens
NAME ::= [a-z]+
NUMBER ::= [0-9]+

%layout
layout ::= [ \n]+ | "#" [^\n]*
END
}

test_a_tree_shows_rules_and_tokens() {
    write_grammar
    printf 'let ab=1;' >input
    expect_status 0 dripstone parse let.ebnf input --tree
    expect_content "$out" <<'END'
program
  statement
    "let"
    layout " "
    NAME "ab"
    "="
    sum
      NUMBER "1"
    ";"
END
}

# expect_refusal INPUT MESSAGE
expect_refusal() {
    printf '%b' "$1" >input
    expect_status 1 dripstone parse let.ebnf input
    expect_contains "$err" "input:$2"
}

test_a_refusal_names_tokens() {
    write_grammar
    expect_refusal 'leta;' '1:1: expected "let", found "leta"'
    expect_refusal 'let a;\nlet let;' '2:5: expected NAME, found "let"'
    expect_refusal 'let a = # b' '1:12: expected NAME or NUMBER, found end of input'
    expect_refusal 'let a; ?' '1:8: expected "let" or end of input, found "?"'
}

test_generated_inputs_keep_their_tokens_apart() {
    write_grammar
    expect_status 0 dripstone generate let.ebnf -n 200 -o inputs
    expect_status 0 dripstone parse let.ebnf inputs/*
    local input gap='[ \n]*' operand='((?!let\b)[a-z]+|[0-9]+)' statement
    statement="let[ \\n]$gap(?!let\\b)[a-z]+$gap(=$gap$operand$gap(\\+$gap$operand$gap)*)?;$gap"
    for input in inputs/*; do
        LC_ALL=C sed 's/#.*/ /' "$input" | grep -qzP "\\A$gap($statement)+\\z" || fail "$(<"$input")"
    done
}

test_diff_names_the_rule() {
    write_grammar
    sed 's/"let" NAME/"let" NAME NAME?/' let.ebnf >lenient.ebnf
    expect_status 0 dripstone diff let.ebnf let.ebnf
    expect_status 1 dripstone diff lenient.ebnf let.ebnf
    expect_contains "$out" 'lenient.ebnf:2'
    expect_contains "$out" 'let.c:20'
}

# expect_bad_grammar EBNF MESSAGE
expect_bad_grammar() {
    printf '%b' "$1" >bad.ebnf
    expect_error "$2" dripstone generate bad.ebnf
}

test_faults_in_sections_are_named() {
    expect_bad_grammar 's ::= "a"\n%token' '2:1: unknown section'
    expect_bad_grammar 's ::= "a"\n%layout\n%tokens' '3:1: there may be one %tokens section'
    expect_bad_grammar 's ::= "a"\n%layout\n" "' '3:1: expected name ::='
    expect_bad_grammar '%tokens\nA ::= "a"' '1:1: expected name ::='
    expect_bad_grammar 's ::= "a" ws\n%layout\nws ::= " "' "1:11: rule 'ws' is layout"
    expect_bad_grammar 's ::= "a" | A\n%tokens\nA ::= s' "3:7: rule 's' is made of tokens"
    expect_bad_grammar 's ::= A\n%tokens\nA ::= "(" A? ")"' "bad.ebnf: rule 'A' is too large for a token, or calls itself"
    expect_bad_grammar 's ::= A A\n%tokens\nA ::= "a"+' 'bad.ebnf: no input can be cut into tokens that the rules take'
}

run_tests
