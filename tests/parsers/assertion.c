// It tests a length and one index, returns nothing, and refuses by assert.
#include <assert.h>
#include <string.h>

void validate(const char *s) {
    assert(strlen(s) == 3 && s[2] != 'a');
}
