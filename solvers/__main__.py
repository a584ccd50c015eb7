import sys

from solvers.command import main

if __name__ == "__main__":
    sys.exit(main())
