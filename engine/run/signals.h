/* SIGINT, SIGTERM and SIGUSR1 ask for a checkpoint and a stop. They are held back and polled, which needs
 * neither a handler nor a global flag. Threads inherit the hold. */
#pragma once

#include <signal.h>

/* Returns the mask as it was. */
sigset_t fh_stop_signals_hold(void);
void fh_stop_signals_restore(const sigset_t *mask);

/* Takes one signal that has arrived and returns its name, or NULL. */
const char *fh_stop_signal_pending(void);
