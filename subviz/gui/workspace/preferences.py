"""What the window remembers between starts. Whatever is damaged counts as never set."""

import json
from contextlib import suppress
from typing import Any, TypeVar

from subviz.files.folders import user_folder
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.readers.disk import read_bytes

T = TypeVar("T", str, int, dict[str, Any])


class Preferences:
    def __init__(self, name: str = "preferences") -> None:
        self._path = user_folder() / f"{name}.json"
        self._values: dict[str, object] = {}
        with suppress(ValueError, RecursionError):
            stored = json.loads(read_bytes(self._path))
            self._values = stored if isinstance(stored, dict) else {}

    def get(self, key: str, default: T) -> T:
        value = self._values.get(key)
        return value if isinstance(value, type(default)) else default

    def get_list(self, key: str, kind: type[T]) -> list[T]:
        value = self._values.get(key)
        return value if isinstance(value, list) and all(type(item) is kind for item in value) else []

    def set(self, key: str, value: object) -> None:
        self._values[key] = value

    def save(self) -> None:
        with suppress(OSError, InputError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_bytes(self._path, json.dumps(self._values, indent=1).encode())
