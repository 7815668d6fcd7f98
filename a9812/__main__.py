"""The program: `a9812`, or `python -m a9812`."""

import sys


def start() -> None:
    try:
        from a9812.cli import main
    except KeyboardInterrupt:
        sys.exit(130)
    main()


if __name__ == "__main__":
    start()
