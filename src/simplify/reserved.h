// Which texts are reserved matters only as far as that changes how an input is cut or judged.
#ifndef DRIPSTONE_SIMPLIFY_RESERVED_H
#define DRIPSTONE_SIMPLIFY_RESERVED_H

#include "simplify/vocabulary.h"

// The vocabulary's reserved texts, or a plain word such as `[a-z] [a-z_]+` that does the same.
Machine reserved_texts(const Vocabulary *vocabulary);

#endif
