"""`python -m gearfront` is the `gearfront` command."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # `-m` puts the working folder first, where a user's problems.py would hide our package.
    if sys.path[0] == str(Path.cwd()) and Path.cwd() != Path(__file__).resolve().parent.parent:
        del sys.path[0]

    from optimizer.cli.main import main

    main()
