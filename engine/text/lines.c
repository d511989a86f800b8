#include "text/lines.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool fh_lines_open(fh_lines *lines, const char *path, fh_status *status)
{
    *lines = (fh_lines){.unit = 1};
    if (!fh_bytes_open(&lines->bytes, path, status))
        return false;
    /* Without a byte-order mark, a wide encoding still shows by the zeros of an ASCII character. */
    const unsigned char *start = lines->bytes.block;
    const bool little = (start[0] == 0xff && start[1] == 0xfe) || (start[0] && !start[1]);
    lines->big_endian = (start[0] == 0xfe && start[1] == 0xff) || (!start[0] && (start[1] || start[3]));
    if (lines->bytes.filled >= 2 && (little || lines->big_endian))
        lines->unit = (little ? start[2] || start[3] : start[0] || start[1]) ? 2 : 4;
    return true;
}

static uint32_t unit_at(const fh_lines *lines, const unsigned char *start)
{
    uint32_t unit = 0;
    for (size_t n = 0; n < lines->unit; n++)
        unit = unit << 8 | start[lines->big_endian ? n : lines->unit - 1 - n];
    return unit;
}

static int decode_wide(fh_lines *lines, const unsigned char *start, size_t left)
{
    const uint32_t first = unit_at(lines, start);
    const uint32_t second = lines->unit == 2 && left >= 4 ? unit_at(lines, start + 2) : 0;
    const bool surrogates = first >> 10 == 0xd800 >> 10 && second >> 10 == 0xdc00 >> 10;
    lines->bytes.used += surrogates ? 4 : lines->unit;
    return (int)(surrogates ? 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff)) : first & 0x1fffff);
}

/* A byte that does not start a UTF-8 sequence stands for itself, as in Latin-1. */
static int decode_bytes(fh_byte_stream *bytes, const unsigned char *start, size_t left)
{
    const size_t following = start[0] >= 0xf0 ? 3 : start[0] >= 0xe0 ? 2 : start[0] >= 0xc2 ? 1 : 0;
    int character = following ? start[0] & 0x3f >> following : start[0];
    bytes->used++;
    for (size_t n = 1; n <= following; n++) {
        if (n >= left || start[n] >> 6 != 2)
            return start[0];
        character = character << 6 | (start[n] & 0x3f);
    }
    bytes->used += following;
    return character;
}

static inline int next_character(fh_lines *lines)
{
    fh_byte_stream *bytes = &lines->bytes;
    if (bytes->filled - bytes->used < 4)
        fh_bytes_refill(bytes);
    const unsigned char *start = bytes->block + bytes->used;
    const size_t left = bytes->filled - bytes->used;
    if (left < lines->unit)
        return EOF;
    return lines->unit > 1 ? decode_wide(lines, start, left) : decode_bytes(bytes, start, left);
}

/* 0 for a character that takes no room: a byte-order mark, a zero-width space, or the end mark of DOS. */
static int plain_form(int character)
{
    if ((character >= ' ' && character < 0x7f) || character == '\t')
        return character;
    if (character == 0xfeff || character == 0x200b || character == 0x1a)
        return 0;
    if (character == 0xa0 || character == 0x202f || character == 0x3000 || character == '\f' ||
        (character >= 0x2000 && character <= 0x200a))
        return ' ';
    if (character > 0xff00 && character < 0xff5f) /* full-width forms */
        return character - 0xfee0;
    if (character == 0x2212 || character == 0x2013)
        return '-';
    if (character == 0x201c || character == 0x201d)
        return '"';
    if (character == 0x2018 || character == 0x2019)
        return '\'';
    return character < 0x80 ? '?' : character;
}

static size_t encode(int character, char *text)
{
    const int following = character >= 0x10000 ? 3 : character >= 0x800 ? 2 : character >= 0x80;
    text[0] = (char)(following ? 0xff80 >> following | character >> 6 * following : character);
    for (int n = 1; n <= following; n++)
        text[n] = (char)(0x80 | (character >> 6 * (following - n) & 0x3f));
    return character ? (size_t)following + 1 : 0;
}

static bool lengthen(fh_lines *lines)
{
    const size_t room = lines->room ? 2 * lines->room : 256;
    char *longer = room <= FH_LONGEST_LINE ? realloc(lines->text, room) : NULL;
    if (!longer)
        return FH_FAIL(lines->bytes.status, FH_BAD_INPUT, "%s, line %zu is too long: the limit is %d MB",
                       lines->bytes.path, lines->number, FH_LONGEST_LINE >> 20);
    lines->text = longer;
    lines->room = room;
    return true;
}

bool fh_lines_next(fh_lines *lines)
{
    int character = next_character(lines);
    if (lines->after_return && character == '\n')
        character = next_character(lines);
    if (character == EOF)
        return false;
    lines->number++;
    size_t length = 0;
    for (;; character = next_character(lines)) {
        if (length + 4 > lines->room && !lengthen(lines))
            return false;
        if (character == EOF || character == '\n' || character == '\r')
            break;
        length += encode(plain_form(character), lines->text + length);
    }
    lines->text[length] = '\0';
    lines->after_return = character == '\r';
    return lines->bytes.status->code == FH_OK;
}

void fh_lines_rewind(fh_lines *lines)
{
    fh_bytes_rewind(&lines->bytes);
    lines->number = 0;
    lines->after_return = false;
}

void fh_lines_close(fh_lines *lines)
{
    fh_bytes_close(&lines->bytes);
    free(lines->text);
}

int fh_quoted_length(const char *text)
{
    size_t length = strnlen(text, 60);
    while (length > 0 && (unsigned char)text[length] >> 6 == 2)
        length--;
    return (int)length;
}
