"""The `geotre` command. Each command is a module with `configure(parser)` and `run(arguments)`."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from geotre_gui.errors import GeoTREError
from geotre_gui.version import __version__

COMMANDS = {
    "info": "List a file's segments, records, models and footprints",
    "dump": "Print every field: index, name and value",
    "get": "Print the values of some fields",
    "set": "Change the values of some fields",
    "new": "Make a valid record or set from a template",
    "validate": "Check files against their standards",
    "convert": "Write the same records in another form",
    "attach": "Put records onto an image",
    "to-ground": "Turn rows and columns into places",
    "to-image": "Turn places into rows and columns",
    "export": "Write footprints as KML, KMZ, GeoJSON or PNG",
    "derive": "Make another kind of model of the same geometry",
    "compare": "Show how two records, files or models differ",
    "import-log": "Put a navigation log into a sensor model",
}
FAILED = 2


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # Or argparse would take values such as -50m and -1,0,2 for options.
        self._negative_number_matcher = re.compile(r"-\.?[0-9]")

    def error(self, message: str) -> NoReturn:
        raise GeoTREError(f"{message}; see `{self.prog} --help`")


def main(argv: Sequence[str] | None = None) -> int:
    """0 done, 1 validation found errors, 2 could not be done."""
    # Before NumPy loads. Our matrices are small, and its threads would spend more time waiting than working.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # A console that cannot show ° must not stop the command.
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        if sys.stdout:
            sys.stdout.flush()
        return status
    except BrokenPipeError:  # Whoever was reading has seen enough.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        reason = "Interrupted"
    except MemoryError:
        reason = "There is not enough memory"
    except (GeoTREError, OSError) as error:
        reason = str(error)
    except Exception as error:
        if os.environ.get("GEOTRE_DEBUG"):
            raise
        reason = f"A fault in GeoTRE itself ({type(error).__name__}: {error}). GEOTRE_DEBUG=1 shows where"
    print("geotre: " + " ".join(reason.splitlines()), file=sys.stderr)
    return FAILED


def _dispatch(words: list[str]) -> int:
    if "" in words:  # It would pass for an option that is not given, and a script would carry on without it.
        raise GeoTREError(f"Argument {words.index('') + 1} is empty; is a variable not set?")
    if words and words[0] in COMMANDS:
        module = import_module(f"{__name__}.{words[0].replace('-', '_')}")
        parser = _Parser(prog=f"geotre {words[0]}", description=COMMANDS[words[0]] + ".")
        module.configure(parser)
        return module.run(parser.parse_intermixed_args(words[1:])) or 0
    listing = "\n".join(f"  {name:11} {help}" for name, help in COMMANDS.items())
    parser = _Parser(
        prog="geotre",
        usage="geotre [FILE ...]\n       geotre COMMAND ...",
        description="Write and check the sensor models that travel with imagery. With no command, opens the window.",
        epilog=f"commands:\n{listing}\n\n`geotre COMMAND --help` says more.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="files to open in the window")
    parser.add_argument("--version", action="version", version=f"geotre {__version__}")
    from geotre_gui.cli import window

    window.require_no_mistyped_command(words, COMMANDS)
    return window.run(parser.parse_args(words).files)
