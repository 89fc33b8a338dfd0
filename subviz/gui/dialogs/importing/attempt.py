"""One reading of the file, made in a thread. Nothing here knows Qt."""

from contextlib import suppress
from itertools import takewhile

from subviz.problem.errors import InputError, Stopped
from subviz.problem.instance import Instance
from subviz.readers import ReadOptions
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.disk import PathLike, read_bytes
from subviz.readers.grid import Row
from subviz.readers.layouts.site_table import offer_columns
from subviz.readers.reading import Reading
from subviz.readers.recognise import carry_out


class _AnyK(Reading):
    """The dialog sets k afterwards, so that a change of k does not read the file again."""

    def k(self, sites: int) -> int:
        return super().k(sites) if self.options.per_group or self.options.budget is not None else 1


class Attempt:
    def __init__(self, path: PathLike, options: ReadOptions) -> None:
        self._path, self.options = path, options
        self.reading: Reading = _AnyK(options, self._advance)
        self.share = 0.0
        self.cancelled = False
        self.instance: Instance | None = None
        self.error: InputError | None = None
        self.rows: list[Row] = []
        """For the preview: the first rows, which are there early, and any later ones with faults."""

    @property
    def faults(self) -> list[Fault]:
        return list(self.error.faults) if isinstance(self.error, FaultyCells) else []

    def run(self) -> None:
        try:
            try:
                with suppress(InputError):  # The reading itself will say what is wrong.
                    offer_columns(self.reading)
                self.instance = carry_out(self.reading, self._path, read_bytes(self._path))
            except InputError as error:
                self.error = error.with_traceback(None)
            self._gather_rows()
        except (Stopped, InputError):  # It is cancelled, or the rows end in the fault that is reported.
            pass

    def _advance(self, share: float) -> None:
        if self.cancelled:
            raise Stopped("cancelled")
        self.share = share
        if not self.rows and self.reading.grid and self.reading.columns:
            self.rows = self.reading.grid.head

    def _gather_rows(self) -> None:
        if grid := self.reading.grid:
            self.rows = grid.head
            if later := {fault.row for fault in self.faults} - {row.number for row in grid.head}:
                last = max(later)
                rows = takewhile(lambda row: row.number <= last, grid.rows())
                self.rows = [*grid.head, *(row for row in rows if row.number in later)]
