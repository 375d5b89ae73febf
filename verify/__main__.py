"""`python -m verify` is the `adwords-verify` command."""

from verify.cli.app import main

if __name__ == "__main__":
    main()
