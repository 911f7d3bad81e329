// Writes canonical JSON. The text is made here, since jansson can neither put one rule on a line
// nor keep up with the generator, whose inputs are quoted by the same code.
#include "grammar/bnf.h"
#include "grammar/json.h"
#include "grammar/names.h"

typedef struct {
    Bnf bnf;
    Names names;
    StringArray rule_names;
    const char **class_names; // by class; null until an alternative needs its rule
    IdArray named_classes;
    Text *out;
} Writer;

void json_quote_bytes(const uint8_t *bytes, size_t count, Text *out) {
    static const char digits[] = "0123456789abcdef";
    static const char letters[256] = {
        ['"'] = '"', ['\\'] = '\\', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
    array_reserve(out, out->count + count * strlen("\\u00NN") + 2);
    uint8_t *at = out->items + out->count;
    *at++ = '"';
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = bytes[i];
        if (letters[byte]) {
            *at++ = '\\';
            *at++ = letters[byte];
        } else if (byte < ' ' || byte > '~') {
            const uint8_t escape[] = {'\\', 'u', '0', '0', digits[byte >> 4], digits[byte & 15]};
            at = mempcpy(at, escape, sizeof escape);
        } else {
            *at++ = byte;
        }
    }
    *at++ = '"';
    out->count = at - out->items;
}

static const char *name_helper(Writer *self, uint32_t rule, const char *role) {
    uint32_t parent = self->bnf.rules.items[rule].parent;
    char *wish = string_format("%s_%s", self->rule_names.items[parent], role);
    const char *name = names_add(&self->names, wish);
    free(wish);
    return name;
}

static const char *name_class(Writer *self, uint32_t class, uint32_t user) {
    if (!self->class_names[class]) {
        self->class_names[class] = name_helper(self, user, "class");
        array_push(&self->named_classes, class);
    }
    return self->class_names[class];
}

// The byte, if the symbol stands for just one; otherwise -1.
static int only_byte(const Writer *self, Symbol symbol) {
    if (symbol.kind != SYMBOL_BYTES || byte_set_count(self->bnf.classes.items[symbol.id]) != 1)
        return -1;
    return byte_set_next(&self->bnf.classes.items[symbol.id], 0);
}

static void separate(Text *out) {
    if (array_last(out) != '[')
        text_append_string(out, ", ");
}

// Writes the run of single bytes at `at` as one token, and returns the symbol after it. A run that
// looks like <name> is cut after the '<', so that no reader takes it for a rule.
static const Symbol *write_terminal(Writer *self, const Symbol *at) {
    Text run = {0};
    while (only_byte(self, at[run.count]) >= 0)
        array_push(&run, only_byte(self, at[run.count]));
    size_t length = run.count > 1 && run.items[0] == '<' && array_last(&run) == '>' ? 1 : run.count;
    json_quote_bytes(run.items, length, self->out);
    array_free(&run);
    return at + length;
}

static void write_alternative(Writer *self, const BnfAlternative *alternative) {
    separate(self->out);
    array_push(self->out, '[');
    for (const Symbol *at = &self->bnf.symbols.items[alternative->dot]; at->kind != SYMBOL_END;) {
        separate(self->out);
        if (only_byte(self, *at) >= 0) {
            at = write_terminal(self, at);
            continue;
        }
        text_append_format(self->out, "\"<%s>\"",
                           at->kind == SYMBOL_RULE ? self->rule_names.items[at->id]
                                                   : name_class(self, at->id, alternative->rule));
        at++;
    }
    array_push(self->out, ']');
}

static void begin_rule(Writer *self, const char *name) {
    text_append_format(self->out, "%s\n  \"<%s>\": [", array_last(self->out) == '{' ? "" : ",",
                       name);
}

static void write_class(Writer *self, const char *name, uint32_t class) {
    begin_rule(self, name);
    byte_set_each (byte, &self->bnf.classes.items[class]) {
        separate(self->out);
        array_push(self->out, '[');
        json_quote_bytes(&(uint8_t){byte}, 1, self->out);
        array_push(self->out, ']');
    }
    array_push(self->out, ']');
}

static void write_rule(Writer *self, uint32_t index) {
    const BnfRule *rule = &self->bnf.rules.items[index];
    uint32_t class = bnf_whole_class(&self->bnf, index);
    if (class != NO_ID) {
        write_class(self, self->rule_names.items[index], class);
        return;
    }
    begin_rule(self, self->rule_names.items[index]);
    for (uint32_t a = rule->first; a < rule->end; a++)
        write_alternative(self, &self->bnf.alternatives.items[a]);
    array_push(self->out, ']');
}

// Other programs want a <start> that has one alternative and that no rule refers to.
static bool has_plain_start(const Grammar *grammar, const Bnf *bnf) {
    for (size_t i = 0; i < bnf->symbols.count; i++)
        if (bnf->symbols.items[i].kind == SYMBOL_RULE && bnf->symbols.items[i].id == 0)
            return false;
    return strcmp(grammar->rules.items[0].name, "start") == 0 && bnf->rules.items[0].end == 1 &&
           bnf_whole_class(bnf, 0) == NO_ID;
}

void json_grammar_write(const Grammar *grammar, Text *out) {
    Writer self = {.bnf = bnf_from(grammar), .out = out};
    self.class_names = memory_zeroed(self.bnf.classes.count, sizeof *self.class_names);
    bool adds_start = !has_plain_start(grammar, &self.bnf);
    if (adds_start)
        names_add(&self.names, "start");
    const char **own_names = names_add_rules(&self.names, grammar);
    for (uint32_t i = 0; i < self.bnf.rules.count; i++) {
        const char *role = self.bnf.rules.items[i].role;
        array_push(&self.rule_names, role ? name_helper(&self, i, role) : own_names[i]);
    }

    array_push(out, '{');
    if (adds_start) {
        begin_rule(&self, "start");
        text_append_format(out, "[\"<%s>\"]]", own_names[0]);
    }
    for (uint32_t i = 0; i < self.bnf.rules.count; i++)
        write_rule(&self, i);
    array_each (class, &self.named_classes)
        write_class(&self, self.class_names[*class], *class);
    text_append_string(out, "\n}\n");

    free((void *)own_names);
    free((void *)self.class_names);
    array_free(&self.rule_names);
    array_free(&self.named_classes);
    names_free(&self.names);
    bnf_free(&self.bnf);
}
