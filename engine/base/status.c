#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>

void fh_status_set(fh_status *status, fh_code code, const char *format, ...)
{
    if (status->code != FH_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    status->code = code;
    vsnprintf(status->message, sizeof status->message, format, arguments);
    va_end(arguments);
}
