// One loop reads groups of three sizes, and nothing tests the whole length.
#include <stdbool.h>

static bool IsLowerHex(char Ch) {
    return ('0' <= Ch && Ch <= '9') || ('a' <= Ch && Ch <= 'f');
}

static bool ReadGroup(const char **Cursor, int Size, char Terminator) {
    while (Size-- > 0) {
        if (!IsLowerHex(**Cursor))
            return false;
        ++*Cursor;
    }
    return *(*Cursor)++ == Terminator;
}

bool ReadUuid(const char *Text) {
    static const int Sizes[] = {8, 4, 4, 4};
    for (int Group = 0; Group < 4; ++Group)
        if (!ReadGroup(&Text, Sizes[Group], '-'))
            return false;
    return ReadGroup(&Text, 12, '\0');
}
