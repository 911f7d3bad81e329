// No branch tests the last byte: its comparison is the function's result.
#include <stdbool.h>
#include <stddef.h>

bool is_promotion(const char *move, size_t size) {
    return size == 3 && move[0] >= 'a' && move[0] <= 'h' && move[1] == '8' && move[2] == 'Q';
}
