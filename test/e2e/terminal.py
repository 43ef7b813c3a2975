"""Runs a command on a terminal of its own. Standard input is typed at it, and what it shows goes to standard output."""

import os
import pty
import select
import sys

pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[1], sys.argv[1:])
print(f"pid {pid}", flush=True)
while True:
    ready = select.select([0, terminal], [], [], 0.05)[0]
    try:
        if 0 in ready:
            os.write(terminal, os.read(0, 1024))
        if terminal in ready:
            os.write(1, os.read(terminal, 65536))
    except OSError:
        pass
    ended, status = os.waitpid(pid, os.WNOHANG)
    if ended:
        sys.exit(os.waitstatus_to_exitcode(status))
