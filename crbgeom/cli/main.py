"""Parses the command line, runs a command, and turns errors into exit statuses."""

import argparse
import errno
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NoReturn

from crbgeom.cli.printing import print_json, spell_out_missing_signs
from crbgeom.errors import InputError
from crbgeom.text import stated_encoding
from crbgeom.version import VERSION

_COMMANDS = ("build", "check", "batch", "list", "show", "rate", "select", "serve")
_BAD_INPUT = 2
# As after `| head`. Windows reports a closed pipe as an invalid argument.
_READER_HAS_GONE = (errno.EPIPE, errno.EINVAL)

_EPILOG = """\
examples:
  crbgeom build RB5013UU --mount               a bearing with its housing, shaft and flanges
  crbgeom check arm.step                       every joint of a whole machine
  crbgeom check RU124X --housing plate.step    your own part against the maker's rules
  crbgeom show "CRBD 080 22 A WW C8 P5"        dimensions, tolerances and fits
  crbgeom serve                                all of this on a page in the browser

exit status: 0 all is well, 1 the check found a fault, 2 the input or a file is unusable
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None, interrupted: Callable[[], bool] = lambda: False) -> int:
    """Run one command line. `interrupted` tells whether the user has pressed Ctrl-C."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    spell_out_missing_signs()
    try:
        try:
            return _run(arguments, interrupted)
        finally:
            sys.stdout.flush()
    except OSError as error:
        # The commands turn every other file's errors into InputError, so this one is stdout's.
        if error.filename is not None:
            raise
        # Keep Python's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in _READER_HAS_GONE:
            reason = f"Cannot write the output: {error.strerror}. Send it somewhere else."
            print(f"crbgeom: {reason}", file=sys.stderr)
        return _BAD_INPUT


def _run(arguments: list[str], interrupted: Callable[[], bool]) -> int:
    try:
        args = _parser(arguments).parse_args(arguments or ["--help"])
        with stated_encoding(args.encoding):
            status: int = args.run(args)
    except InputError as error:
        if interrupted():
            raise KeyboardInterrupt from error
        print(f"crbgeom: {error}", file=sys.stderr)
        if "--json" in arguments:
            print_json({"ok": False, "error": str(error)})
        return _BAD_INPUT
    return status


def _parser(arguments: list[str]) -> argparse.ArgumentParser:
    """Only the command that is named is loaded, so that it starts sooner."""
    parser = _Parser(
        prog="crbgeom",
        description="STEP models of crossed roller bearings and their mounts,\n"
        "checked against the makers' design rules.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"crbgeom {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in [each for each in arguments[:1] if each in _COMMANDS] or _COMMANDS:
        command = import_module(f"crbgeom.cli.{'listing' if name == 'list' else name}")
        subparser = command.add_parser(commands)
        subparser.set_defaults(run=command.run)
        # An abbreviation that works today would break when a flag is added.
        subparser.allow_abbrev = False
    return parser
