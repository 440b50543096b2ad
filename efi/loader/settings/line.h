/* The grammar of one line of downshift.ini. */
#pragma once

#include "text/problem.h"

#define MAX_LINE_LENGTH 4096

enum line_kind {
    LINE_EMPTY,   /* or only a comment */
    LINE_SECTION, /* [name] */
    LINE_SETTING, /* name = value */
};

struct line {
    enum line_kind kind;
    const char *name;
    char *value; /* of a setting */
};

/* Ends the first line in place and steps past it. NULL at the end of the text. */
char *line_take(char **text);

/* Cuts the name and the value out of the text, in place. */
bool line_parse(char *text, struct line *line, struct problem *problem);

/* Cuts off a value's last word if it is this one, and another stands before it. */
bool value_cut_word(char *value, const char *word);

/* What is inside the quotes, if they are around all of the value. In place. */
char *value_unquote(char *value);

/* Refuses control characters, and bytes that are not UTF-8. */
bool text_check(const char *text, struct problem *problem);
