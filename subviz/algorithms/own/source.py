"""Someone's Python file. It is carried as text, so that a worker elsewhere runs the very same code."""

import hashlib
import linecache
import sys
import traceback
from dataclasses import dataclass
from functools import lru_cache
from importlib import metadata
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from subviz.problem.errors import InputError, Misuse

GROUP = "subviz.algorithms"
_OURS = str(Path(__file__).parents[2])


@dataclass(frozen=True)
class Source:
    """With a `module`, the file belongs to an installed package, and is imported as usual."""

    path: str
    text: str
    module: str = ""

    @classmethod
    def read(cls, path: str | Path) -> "Source":
        try:
            return cls(str(Path(path).expanduser().resolve()), decode_source(Path(path).expanduser().read_bytes()))
        except OSError as error:
            raise InputError(f"{path}: It cannot be read ({str(error.strerror).lower()}). Check the path.") from error
        except (SyntaxError, UnicodeDecodeError):
            raise InputError(f"{path}: It is not Python in UTF-8. Save it as that.") from None

    @classmethod
    def installed(cls, module: str) -> "Source":
        path = getattr(_loaded(cls("", "", module)), "__file__", None) or module
        return cls(path, cls.read(path).text if path.endswith(".py") else "", module)

    @property
    def name(self) -> str:
        return Path(self.path).name

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()[:16]

    def names(self) -> dict[str, Any]:
        """This runs it, the first time."""
        return vars(_loaded(self))

    def function(self, name: str) -> Any:
        if not callable(found := self.names().get(name)):
            own = (
                key for key, each in self.names().items() if getattr(each, "__module__", "") == self.names()["__name__"]
            )
            raise InputError(f"{self.name}: It has no function '{name}'. It has {', '.join(own) or 'none'}.")
        return found


def installed_methods() -> dict[str, metadata.EntryPoint]:
    """Listing them runs none."""
    return {entry.name: entry for entry in metadata.entry_points(group=GROUP)}


@lru_cache(32)
def _loaded(source: Source) -> ModuleType:
    """As a script's, its folder is searched for what it imports; but last, so that nothing there hides a library."""
    try:
        if source.module:
            return __import__(source.module, fromlist=["*"])
        module = ModuleType(f"subviz_own_{source.fingerprint}")
        sys.modules[module.__name__], module.__file__ = module, source.path
        linecache.cache[source.path] = len(source.text), None, source.text.splitlines(keepends=True), source.path
        if (folder := str(Path(source.path).parent)) not in sys.path:
            sys.path.append(folder)
        exec(compile(source.text, source.path, "exec"), vars(module))
    except SyntaxError as error:
        place = f"{Path(error.filename or source.path).name}, line {error.lineno}"
        raise InputError(f"{place}: SyntaxError: {error.msg}\n    {(error.text or '').strip()}".rstrip()) from error
    except (Exception, SystemExit) as error:
        raise InputError(blame(error, source.path)) from error
    return module


def blame(error: BaseException, path: str) -> str:
    """What went wrong, at the deepest line of the user's own file."""
    frames = traceback.extract_tb(error.__traceback__)
    if code := getattr(getattr(error, "function", None), "__code__", None):
        frames.append(traceback.FrameSummary(code.co_filename, code.co_firstlineno, code.co_name))
    own = [frame for frame in frames if frame.filename == path] or [
        f for f in frames if not f.filename.startswith(_OURS)
    ]
    what = str(error) if isinstance(error, Misuse) else f"{type(error).__name__}: {error}".removesuffix(": ")
    if not own:
        return what
    return f"{Path(own[-1].filename).name}, line {own[-1].lineno}: {what}\n    {own[-1].line or ''}".rstrip()
