/* How the engine reports failure. A function that can fail takes an fh_status last, and returns false or
 * NULL after filling it in. The codes are the program's exit statuses. */
#pragma once

#include <stdbool.h>

typedef enum { FH_OK = 0, FH_FAILED = 1, FH_BAD_INPUT = 2, FH_STOPPED = 75 } fh_code;

typedef struct {
    fh_code code;
    char message[2048];
} fh_status;

/* Records a failure, unless one is there already: the first is the cause. */
void fh_status_set(fh_status *status, fh_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For `return FH_FAIL(status, code, format, ...)`. */
#define FH_FAIL(...) (fh_status_set(__VA_ARGS__), false)
