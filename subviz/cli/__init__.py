"""Arguments in, results out. Each command is a module with `add_arguments` and `run`."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from subviz.cli import figure, generate, plan, replay, solve, study
from subviz.cli.exits import BAD_INPUT, INTERRUPTED
from subviz.cli.terminal import legible_output
from subviz.problem.errors import InputError
from subviz.runs.run import software_versions

_COMMANDS = {"generate": generate, "solve": solve, "plan": plan, "figure": figure, "replay": replay, "study": study}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See: {self.prog} --help")


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with legible_output():
            return _obey(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # The reader, such as `head`, has had enough. Python must not flush to it at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _obey(words: list[str]) -> int:
    try:
        if not words or words[0] not in _COMMANDS:
            return _open_window(words)
        command = _COMMANDS[words[0]]
        parser = _Parser(prog=f"subviz {words[0]}", description=command.__doc__, allow_abbrev=False)
        command.add_arguments(parser)
        status: int = command.run(parser.parse_args(words[1:]))
    except InputError as error:
        print(f"subviz: {error}", file=sys.stderr)
        return BAD_INPUT
    return status


def _open_window(words: list[str]) -> int:
    commands = "\n".join(f"  subviz {name:<9} {command.__doc__}" for name, command in _COMMANDS.items())
    parser = _Parser(
        prog="subviz",
        description="Open the window, to watch and compare exact algorithms for submodular maximization.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("files", metavar="FILE", nargs="*", help="instances, tables or saved runs to open")
    parser.add_argument("--version", action="version", version=f"subviz {software_versions()['subviz']}")
    files = parser.parse_args(words).files
    for file in files:
        if not Path(file).exists():
            raise InputError(f"{file}: There is no such file, and the commands are {', '.join(_COMMANDS)}.")

    from subviz.gui.app.startup import open_window

    return open_window(files)
