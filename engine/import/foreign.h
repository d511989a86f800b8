/* Text formats that we do not read, and would otherwise take for a table. */
#pragma once

#include "text/reader.h"

/* False, with a refusal that names the format, if the top of the file shows one. */
bool fh_check_not_foreign(fh_reader *reader);
