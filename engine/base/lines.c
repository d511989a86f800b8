#include "base/lines.h"

#include <errno.h>
#include <string.h>

bool fh_lines_open(fh_lines *lines, const char *path, fh_status *status)
{
    *lines = (fh_lines){.file = fopen(path, "rb")};
    if (!lines->file)
        return FH_FAIL(status, FH_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    const unsigned char *start = lines->ahead;
    lines->ahead_count = fread(lines->ahead, 1, sizeof lines->ahead, lines->file);
    /* Without a byte-order mark, UTF-16 still shows by the zero half of an ASCII character. */
    if (lines->ahead_count >= 2 && ((start[0] == 0xff && start[1] == 0xfe) || (start[0] && !start[1])))
        lines->encoding = FH_UTF16_LITTLE;
    else if (lines->ahead_count >= 2 && ((start[0] == 0xfe && start[1] == 0xff) || (!start[0] && start[1])))
        lines->encoding = FH_UTF16_BIG;
    return true;
}

static int next_byte(fh_lines *lines)
{
    return lines->ahead_used < lines->ahead_count ? lines->ahead[lines->ahead_used++]
                                                  : getc_unlocked(lines->file);
}

static void put_back(fh_lines *lines, int byte)
{
    if (lines->ahead_used < lines->ahead_count)
        lines->ahead_used--;
    else if (byte != EOF)
        ungetc(byte, lines->file);
}

/* A byte that does not start a UTF-8 sequence stands for itself, as in Latin-1. */
static int next_character(fh_lines *lines)
{
    int character = next_byte(lines);
    if (lines->encoding != FH_BYTES) {
        const int second = next_byte(lines);
        if (character == EOF || second == EOF)
            return EOF;
        return lines->encoding == FH_UTF16_LITTLE ? second << 8 | character : character << 8 | second;
    }
    const int following = character >= 0xf0 ? 3 : character >= 0xe0 ? 2 : character >= 0xc2 ? 1 : 0;
    for (int n = 0; n < following; n++) {
        const int byte = next_byte(lines);
        if (byte < 0x80 || byte > 0xbf) {
            put_back(lines, byte);
            return '?';
        }
        character = (n == 0 ? character & 0x3f >> following : character) << 6 | (byte & 0x3f);
    }
    return character;
}

/* 0 for a character that takes no room: a byte-order mark, a zero-width space, or the end mark of DOS. */
static char as_ascii(int character)
{
    if (character == 0xfeff || character == 0x200b || character == 0x1a)
        return 0;
    if (character == 0xa0 || character == 0x202f || character == 0x3000 || character == '\f' ||
        (character >= 0x2000 && character <= 0x200a))
        return ' ';
    if (character > 0xff00 && character < 0xff5f) /* full-width forms */
        return (char)(character - 0xfee0);
    if (character == 0x2212 || character == 0x2013)
        return '-';
    if (character == 0x201c || character == 0x201d)
        return '"';
    return (char)((character >= ' ' && character < 0x7f) || character == '\t' ? character : '?');
}

bool fh_lines_next(fh_lines *lines)
{
    int character = next_character(lines);
    if (lines->after_return && character == '\n')
        character = next_character(lines);
    if (character == EOF)
        return false;
    size_t length = 0;
    lines->cut = false;
    for (; character != EOF && character != '\n' && character != '\r'; character = next_character(lines)) {
        const char letter = as_ascii(character);
        lines->cut |= length + 1 == FH_LINE_ROOM;
        if (letter && !lines->cut)
            lines->text[length++] = letter;
    }
    lines->text[length] = '\0';
    lines->after_return = character == '\r';
    lines->number++;
    return true;
}

bool fh_lines_close(fh_lines *lines, const char *path, fh_status *status)
{
    const bool ok =
        !ferror(lines->file) || FH_FAIL(status, FH_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    fclose(lines->file);
    return ok;
}
