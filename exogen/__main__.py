"""`python -m exogen`, for a computer where the `exogen` command is not on the PATH."""

from exogen.cli import main

if __name__ == "__main__":
    main()
