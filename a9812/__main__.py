"""`python -m a9812`."""

from a9812.cli import main

if __name__ == "__main__":
    main()
