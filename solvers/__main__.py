import os
import sys
import threading

from solvers.command import main

if __name__ == "__main__":
    code = main()
    # On a huge problem CP-SAT can take seconds to notice a stop, and Python would wait for it.
    if any(thread.name.startswith("cp-sat") for thread in threading.enumerate()):
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)
