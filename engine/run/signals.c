#include "run/signals.h"

#include <stddef.h>

static sigset_t stop_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGUSR1);
    return signals;
}

sigset_t fh_stop_signals_hold(void)
{
    const sigset_t signals = stop_signals();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    return before;
}

void fh_stop_signals_restore(const sigset_t *mask)
{
    pthread_sigmask(SIG_SETMASK, mask, NULL);
}

const char *fh_stop_signal_pending(void)
{
    const sigset_t signals = stop_signals();
    sigset_t pending;
    int taken;
    sigpending(&pending);
    if (!(sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
          sigismember(&pending, SIGUSR1)) ||
        sigwait(&signals, &taken) != 0)
        return NULL;
    return taken == SIGINT ? "SIGINT" : taken == SIGTERM ? "SIGTERM" : "SIGUSR1";
}
