"""The rows of a CSV, TSV or XLSX file, from its header down, with no meaning given to cells yet."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from optimizer.errors import InputError
from optimizer.inputs.reading.encoding import MB, decoding_errors, detect_encoding, open_input
from optimizer.inputs.reading.numerals import read_number
from optimizer.inputs.reading.report import listed, shown

MOST_LINES = 1_100_000  # a little more than an Excel sheet holds
MOST_COLUMNS = 1000
MOST_LINE_LENGTH = 50_000
MOST_TITLE_LINES = 100
MOST_SHARED_TEXT = 100 * MB  # a workbook's strings are all held in memory

Cell = str | float  # only a workbook has floats
Row = tuple[int, list[Any]]  # a line number, and its cells
_TELLING_COLUMNS = 200  # enough to know a header by
_DELIMITERS = ";\t,|"
_STORED_VALUE = re.compile(rb"<[vt]>[^<]")  # in a sheet's XML


@dataclass(frozen=True)
class Grid:
    headings: list[str]
    rows: Iterator[Row]  # those that are not empty
    delimiter: str  # "" in a workbook
    sheet: Any = None

    def surely_exceeds(self, most_rows: int) -> bool:
        """Whether a workbook has too many rows, found far sooner than by reading them."""
        if self.sheet is None:
            return False
        count, rest = 0, b""
        # openpyxl has no public way to a sheet's XML. Damage is reported when the rows are read.
        with suppress(Exception), self.sheet._get_source() as xml:
            while count <= most_rows + MOST_TITLE_LINES + 2 and (block := xml.read(1 << 20)):
                # Only so much is carried over, or a row without end would cost quadratic time.
                *rows, rest = (rest[-len(block) :] + block).split(b"</row>")
                count += sum(1 for row in rows if _STORED_VALUE.search(row))
        return count > most_rows + MOST_TITLE_LINES + 2


def column_name(heading: Cell) -> str:
    """A heading in the style of a key: "Input torque (N·m)" is input_torque_nm."""
    text = shown(heading) if isinstance(heading, float) else heading.lower()
    text = re.sub(r"\bn[ ·⋅*.-]m\b", "nm", text)
    return re.sub(r"(?:[^\w.]|_)+", "_", text).strip("_.")


@contextmanager
def open_grid(
    path: Path, expect: Collection[str], most_bytes: int, first_sheet: bool = False
) -> Iterator[Grid]:
    """Open a table. Its header is the row that has most of the names in `expect`."""
    with open_input(path, most_bytes) as stream:
        magic = stream.read(4)
        stream.seek(0)
        if magic == b"\xd0\xcf\x11\xe0":
            raise InputError(
                f"{path}: this is an old or a password-protected Excel file. "
                "Save it as XLSX or CSV."
            )
        if magic == b"PK\x03\x04":
            with warnings.catch_warnings():
                # openpyxl warns of the styles and extensions that it skips.
                warnings.filterwarnings("ignore", module="openpyxl")
                with closing(_open_workbook(stream, path, most_bytes)) as book:
                    yield _sheet_grid(book, path, expect, first_sheet)
            return
        _check_length(stream, path)
        codec = detect_encoding(stream, path)
        with io.TextIOWrapper(stream, codec, decoding_errors(codec)) as text:
            yield _text_grid(_lines(text, path), path, expect)


def _too_long(path: Path) -> InputError:
    return InputError(f"{path}: the table is too long; the limit is {MOST_LINES:,} lines.")


def _check_length(stream: BinaryIO, path: Path) -> None:
    lines = 0
    while block := stream.read(1 << 20):
        lines += block.count(b"\n") or block.count(b"\r")
        if lines > MOST_LINES:
            raise _too_long(path)
    stream.seek(0)


def _lines(text: TextIO, path: Path) -> Iterator[str]:
    while line := text.readline(MOST_LINE_LENGTH + 1):
        if len(line) > MOST_LINE_LENGTH:
            raise InputError(
                f"{path}: a line is too long for a table; the limit is {MOST_LINE_LENGTH:,} "
                "characters. Check that it is the right file."
            )
        yield line.lstrip("\ufeff").rstrip("\x1a")


def _text_grid(lines: Iterator[str], path: Path, expect: Collection[str]) -> Grid:
    head = list(islice(lines, MOST_TITLE_LINES + 2))
    stated = re.match(r'\s*"?sep=(.)"?[;,\t ]*$', head[0], re.IGNORECASE) if head else None
    if stated:
        head[0] = "\n"
    best: tuple[int, int, str] = (0, 0, "")
    for delimiter in stated[1] if stated and stated[1] != '"' else _DELIMITERS:
        # Each line is split alone, so that a stray quote in a title cannot swallow the header.
        split: Iterator[list[str]] = (next(_reader([line], delimiter), []) for line in head)
        merit, line = _find_header(list(_filled(enumerate(split, 1))), expect)
        if merit > best[0]:
            best = merit, line, delimiter
    merit, line, delimiter = best
    if not merit:
        raise _no_header(path, expect, any(map(str.strip, head)))
    headings = next(_reader([head[line - 1]], delimiter))
    rows = _text_rows(chain(head[line:], lines), delimiter, line, len(headings), path)
    return Grid(headings, rows, delimiter)


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")


def _text_rows(
    lines: Iterable[str], delimiter: str, above: int, width: int, path: Path
) -> Iterator[Row]:
    latest, ended = "", False

    def watched() -> Iterator[str]:
        nonlocal latest, ended
        for text in lines:
            latest = text
            yield text
        ended = True

    reader = _reader(watched(), delimiter)
    line = above + 1
    try:
        for cells in reader:
            if ended:
                raise csv.Error
            if "".join(cells).strip():
                if len(cells) < width and not latest.endswith("\n") and width > 8:
                    raise InputError(
                        f"{path}, line {line}: the file ends in the middle of this row. "
                        "Copy or save it again."
                    )
                yield line, cells
            line = above + reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}, line {line}: a quote is not closed. Remove it.") from None


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if any(str(cell).strip() for cell in row[1]))


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or read_number(cell.strip().removesuffix("%")) is not None


def _find_header(rows: list[Row], expect: Collection[str]) -> tuple[int, int]:
    """How good the best candidate for a header is, 0 if there is none, and its line.

    A row with expected names is best. Failing that, it is a row of names above one of numbers.
    """
    best = (0, 0)
    filled = [[cell for cell in cells[:_TELLING_COLUMNS] if str(cell).strip()] for _, cells in rows]
    for (line, _), cells, below in zip(rows, filled, [*filled[1:], []], strict=False):
        if len(cells) < 2 or _is_number(cells[0]):
            continue
        merit = 3 * len({column_name(cell) for cell in cells}.intersection(expect))
        if len(below) > 1 and any(map(_is_number, below)):
            merit += 2 if _is_number(below[0]) else len(below) <= len(cells)
        if merit > best[0]:
            best = merit, line
    return best


def _no_header(path: Path, expect: Collection[str], has_content: bool) -> InputError:
    if not has_content:
        return InputError(f"{path}: the file is empty. Check that it is the right file.")
    example = f", such as {listed(list(expect)[:3], 'and')}" if expect else ""
    return InputError(
        f"{path}: found no header. Above the numbers, put one row of column names{example}, "
        "separated by commas, semicolons or tabs."
    )


def _damaged(path: Path) -> InputError:
    return InputError(f"{path}: this is not a readable XLSX workbook. Save it as XLSX or CSV.")


def _open_workbook(stream: BinaryIO, path: Path, most_bytes: int) -> Any:
    import openpyxl

    try:
        for part in zipfile.ZipFile(stream).infolist():
            limit = 2 * most_bytes if "worksheets/" in part.filename else MOST_SHARED_TEXT
            if part.file_size > min(limit, 2 * most_bytes):
                raise InputError(
                    f"{path}: the workbook unpacks to more than the limit of "
                    f"{min(limit, 2 * most_bytes) // MB} MB. Save the one sheet as CSV."
                )
        return openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise _damaged(path) from error


def _sheet_rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state the size of a sheet wrongly
    try:
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if line > MOST_LINES:
                break
            if any(value is not None for value in values):
                yield line, [_cell(value) for value in values]
        else:
            return
    except Exception as error:
        raise _damaged(path) from error
    raise _too_long(path)


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def _sheet_grid(book: Any, path: Path, expect: Collection[str], first_sheet: bool) -> Grid:
    found: list[tuple[int, str, Grid]] = []
    has_content = False
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows = _filled(_sheet_rows(sheet, path))
        head = list(islice(rows, MOST_TITLE_LINES + 2))
        has_content |= bool(head)
        merit, line = _find_header(head, expect)
        if merit:
            headings = [shown(c) if isinstance(c, float) else c for c in dict(head)[line]]
            below = chain([row for row in head if row[0] > line], rows)
            found.append((merit, sheet.title, Grid(headings, below, "", sheet)))
    if not found:
        raise _no_header(path, expect, has_content)
    most = max(merit // 3 for merit, _, _ in found)
    found = [sheet for sheet in found if sheet[0] // 3 == most]
    if len(found) > 1 and not first_sheet:
        names = listed((shown(title) for _, title, _ in found), "and")
        raise InputError(
            f"{path}: the sheets {names} each hold such a table. Hide or delete all but one."
        )
    return found[0][2]
