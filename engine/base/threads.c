#include "base/threads.h"

#include <pthread.h>

enum { MOST_HELPERS = 1023 };

void fh_on_threads(size_t threads, void *(*work)(void *context), void *context)
{
    pthread_t helper[MOST_HELPERS];
    size_t started = 0;
    while (started + 1 < threads && started < MOST_HELPERS &&
           pthread_create(&helper[started], NULL, work, context) == 0)
        started++;
    work(context);
    while (started > 0)
        pthread_join(helper[--started], NULL);
}
