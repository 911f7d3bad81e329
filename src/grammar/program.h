// A grammar compiled for generating: each alternative is a run of steps, and each rule has
// weighted tables to draw alternatives from.
//
// A rule's *appetite* is 0 if it has finitely many strings, and grows with the recursion under it.
// Spare bytes are shared out by appetite, so that they go to structure more than to white space.
#ifndef DRIPSTONE_GRAMMAR_PROGRAM_H
#define DRIPSTONE_GRAMMAR_PROGRAM_H

#include "base/text.h"
#include "grammar/bnf.h"

enum {
    WHOLE_SHARE = 1 << 16,
    LITERAL_BYTES = 8, // in one step at most
};

// A stretch of `picks` or of `members`, in which a thing stands as often as its weight.
typedef struct {
    uint32_t start, count;
} Table;

typedef enum { STEP_LITERAL, STEP_CLASS, STEP_RULE } StepKind;

typedef struct {
    StepKind kind;
    bool is_last;
    union {
        uint8_t literal[LITERAL_BYTES];
        Table members;
    };
    uint32_t id;      // of the class or the rule
    uint32_t least;   // the length of its shortest string; a literal may be empty
    uint32_t reserve; // the least length of this step and those after it
    uint32_t share;   // of the spare bytes, that the rule gets on average
} Step;

typedef struct {
    uint32_t alternative;
    uint32_t step;  // its first
    uint32_t extra; // by how much its shortest string is longer than the rule's
} Pick;

typedef struct {
    uint32_t appetite;
    Table any;     // of all its alternatives
    Table growing; // of those that can use up spare bytes, if any can
    Table run;     // of members, if the rule is a class under * or +, however it is written
} ProgramRule;

typedef struct {
    Bnf bnf;
    Array(Step) steps;
    ProgramRule *rules;
    Array(Pick) picks; // first one for each alternative, then the tables
    Table *classes;
    Text members;
} Program;

Program program_from(const Grammar *grammar);
void program_free(Program *self);
// Compiles symbols up to a SYMBOL_END, and returns the first of the steps that it has added.
uint32_t program_add(Program *self, const Symbol *symbols);

#endif
