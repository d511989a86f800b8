/* One function on several threads at once. */
#pragma once

#include <stddef.h>

/* Returns when all are done. This thread is one of them, and if another cannot start there are fewer. So
 * `work` must take its tasks from a queue. */
void fh_on_threads(size_t threads, void *(*work)(void *context), void *context);
