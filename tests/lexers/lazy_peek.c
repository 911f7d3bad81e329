// The kind comes back through an output parameter, and keywords are found in a hash table. A token
// is not read until the parser asks about it.
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef enum { Eof, Ident, Int, Message, Optional, Repeated, LBrace, RBrace, Equals, Semi } Tag;

enum { SLOTS = 16 };

typedef struct {
    const char *word;
    Tag tag;
} Slot;

typedef struct {
    const char *pos, *end;
    Slot slots[SLOTS];
    bool buffered, failed;
    Tag ahead;
} Stream;

// The word's slot, or the empty one where it would go.
static Slot *find_slot(Stream *s, const char *word, size_t size) {
    unsigned hash = 5381;
    for (size_t i = 0; i < size; i++)
        hash = hash * 33 + (unsigned char)word[i];
    for (;; hash++) {
        Slot *slot = &s->slots[hash % SLOTS];
        if (!slot->word || (strlen(slot->word) == size && !memcmp(slot->word, word, size)))
            return slot;
    }
}

static void reserve(Stream *s, const char *word, Tag tag) {
    *find_slot(s, word, strlen(word)) = (Slot){word, tag};
}

static bool skip_range(Stream *s, char low, char high) {
    const char *start = s->pos;
    while (s->pos < s->end && *s->pos >= low && *s->pos <= high)
        s->pos++;
    return s->pos > start;
}

static bool lex(Stream *s, Tag *tag) {
    skip_range(s, ' ', ' ');
    const char *start = s->pos;
    if (s->pos == s->end) {
        *tag = Eof;
    } else if (skip_range(s, 'a', 'z')) {
        const Slot *slot = find_slot(s, start, s->pos - start);
        *tag = slot->word ? slot->tag : Ident;
    } else if (skip_range(s, '0', '9')) {
        *tag = Int;
    } else {
        char c = *s->pos++;
        if (c == '{')
            *tag = LBrace;
        else if (c == '}')
            *tag = RBrace;
        else if (c == '=')
            *tag = Equals;
        else if (c == ';')
            *tag = Semi;
        else
            return false;
    }
    return true;
}

static Tag peek(Stream *s) {
    if (!s->buffered && !lex(s, &s->ahead)) {
        s->failed = true;
        s->ahead = Eof;
    }
    s->buffered = true;
    return s->ahead;
}

static Tag advance(Stream *s) {
    Tag tag = peek(s);
    s->buffered = false;
    return tag;
}

static bool expect(Stream *s, Tag tag) {
    return advance(s) == tag;
}

static bool field(Stream *s) {
    if (peek(s) == Optional || peek(s) == Repeated)
        advance(s);
    if (!expect(s, Ident))
        return false;
    return expect(s, Ident) && expect(s, Equals) && expect(s, Int) && expect(s, Semi);
}

static bool message(Stream *s) {
    if (!expect(s, Message) || !expect(s, Ident) || !expect(s, LBrace))
        return false;
    while (peek(s) != RBrace)
        if (!(peek(s) == Message ? message(s) : field(s)))
            return false;
    advance(s);
    return true;
}

int load_schema(const char *data, size_t size) {
    Stream s = {.pos = data, .end = data + size};
    reserve(&s, "message", Message);
    reserve(&s, "optional", Optional);
    reserve(&s, "repeated", Repeated);
    return !message(&s) || peek(&s) != Eof || s.failed;
}
