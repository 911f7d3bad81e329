// The tokens of a parser that has a lexer. Its network's arcs then read symbols and not bytes:
// the value N in an arc's set stands for the lexicon's token N.
//
// Input is cut into tokens by longest match. Of equally long ones a literal wins, so the language
// of an identifier may hold the keywords. Apart from that, the languages are disjoint.
#ifndef DRIPSTONE_SIMPLIFY_LEXICON_H
#define DRIPSTONE_SIMPLIFY_LEXICON_H

#include "simplify/network.h"

typedef struct {
    // Its automaton in `languages`, which reads bytes and calls nothing. That bears the name of the
    // token's kind in the source, which several tokens may share, or "" if that is not known.
    uint32_t language;
    bool is_literal; // a keyword or a mark: one sequence of sets, each of one byte or of its two
                     // cases
} Token;

typedef struct {
    Network languages;
    Array(Token) tokens; // some may be in no arc: they are reserved
    uint32_t layout;     // the language of one or more pieces of white space or comments
    // Texts that are no token and yet match, so that a token that they begin with cannot end there.
    // It may be empty.
    uint32_t reserved;
} Lexicon;

#endif
