#include "parallel/signals.h"

#include <signal.h>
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

void fh_hold_stop_signals(bool held)
{
    const sigset_t signals = stop_signals();
    pthread_sigmask(held ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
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
