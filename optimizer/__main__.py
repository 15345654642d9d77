"""`python -m optimizer` is the `gearfront` command."""

from optimizer.cli.main import main

if __name__ == "__main__":
    main()
