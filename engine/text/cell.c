/* What one cell holds. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "text/cells.h"

fh_cell fh_cell_of(const char *text)
{
    fh_cell cell = {.text = text};
    size_t length = 0;
    for (; length < 15 && isdigit((unsigned char)text[length]);
         length++) /* exact, and much faster than strtod */
        cell.value = 10 * cell.value + (text[length] - '0');
    cell.numeric = length > 0 && !text[length];
    char number[64], *end;
    if (cell.numeric || (length = strlen(text)) >= sizeof number || strpbrk(text, "xX"))
        return cell;
    for (size_t n = 0; n <= length; n++)
        number[n] = (char)(text[n] == ','                                ? '.'
                           : n > 0 && (text[n] == 'd' || text[n] == 'D') ? 'e'
                                                                         : text[n]);
    cell.value = strtod(number, &end);
    cell.numeric = end != number && end[strspn(end, " \t")] == '\0';
    return cell;
}

bool fh_cell_is_whole(fh_cell cell)
{
    return cell.numeric && cell.value >= 0 && isfinite(cell.value) && cell.value == floor(cell.value);
}

bool fh_is_one_of(const char *text, const char *words)
{
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (strncasecmp(text, words, length) == 0 && !text[length])
            return true;
    }
    return false;
}

bool fh_marks_a_gap(const char *text)
{
    return text[0] == '#' || (fh_is_one_of(text, "n/a na") && strcmp(text, "Na") != 0); /* sodium */
}
