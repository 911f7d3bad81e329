// Reads a number from its last digit to its first, so that commas fall after every third.
#include <stdbool.h>
#include <string.h>

bool well_grouped(const char *number) {
    int run = 0;
    for (size_t i = strlen(number); i-- > 0;) {
        if (run == 3) {
            if (number[i] != ',')
                return false;
            run = 0;
        } else if (number[i] >= '0' && number[i] <= '9') {
            run++;
        } else {
            return false;
        }
    }
    return run > 0;
}
