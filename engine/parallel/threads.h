/* Shares the tasks of one round among threads. */
#pragma once

#include "run/walker.h"

/* Uses up to `jobs` threads, this one among them. */
void fh_tasks_perform(const fh_task *task, size_t count, int jobs);
