// The day's bound comes from a table indexed by the month. Every February has 29 days.
#include <stdbool.h>

static bool number(const char *s, int width, int *value) {
    *value = 0;
    for (int i = 0; i < width; i++) {
        if (s[i] < '0' || s[i] > '9')
            return false;
        *value = *value * 10 + (s[i] - '0');
    }
    return true;
}

bool valid_date(const char *s) {
    static const int days_in[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int year, month, day;
    if (!number(s, 4, &year) || s[4] != '-')
        return false;
    if (!number(s + 5, 2, &month) || s[7] != '-')
        return false;
    if (!number(s + 8, 2, &day) || s[10] != '\0')
        return false;
    return month >= 1 && month <= 12 && day >= 1 && day <= days_in[month - 1];
}
