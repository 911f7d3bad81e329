// Byte classes that a reader knows.
#ifndef DRIPSTONE_SIMPLIFY_CLASSES_H
#define DRIPSTONE_SIMPLIFY_CLASSES_H

#include "base/byte_set.h"

// The class that `members` lists, with ranges as in "a-z_". A hyphen is itself at either end.
ByteSet class_of(const char *members);
// The class's familiar name, or null.
const char *class_name(ByteSet bytes);
// Whether it holds the blank, and otherwise only control bytes.
bool class_is_space(ByteSet bytes);
// The lower-case letter, if the class holds one letter in one or both cases; otherwise 0.
char class_letter(ByteSet bytes);
// Whether it holds only lower-case letters, or only capitals.
bool class_is_of_one_case(ByteSet bytes);
int class_range_count(ByteSet bytes);

#endif
