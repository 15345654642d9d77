"""Opening a user's file: whether it can be read, how large it is, and how its text is encoded."""

import codecs
import io
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from optimizer.errors import InputError
from optimizer.inputs.reading.supplied import source_of

MB = 1_000_000
_BLOCK = 1 << 20
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HIGH = rb"[\xc0-\xff\xa5\xaa\xaf\xb3\xb4\xb8\xba\xbf]"  # the letters of Windows-1251
_WORD = re.compile(rb"(?:[A-Za-z]|" + _HIGH + rb")+")
_CYRILLIC_GRADE = re.compile(rb"\d[\xd5\xf5]")  # as in the steel 40Х


@contextmanager
def open_input(path: Path, most_bytes: int) -> Iterator[BinaryIO]:
    """Open a file for reading. Failures to read or decode it become an InputError."""
    try:
        if "\0" in str(path):
            raise FileNotFoundError
        source = source_of(path)
        if isinstance(source, Path):
            mode = source.stat().st_mode
            if stat.S_ISDIR(mode):
                raise InputError(f"{path}: this is a folder. Name a file in it.")
            if not stat.S_ISREG(mode):
                raise InputError(f"{path}: this is not an ordinary file. Save the data to a file.")
        with source.open("rb") if isinstance(source, Path) else source as stream:
            size = stream.seek(0, io.SEEK_END)
            if size > most_bytes:
                raise InputError(
                    f"{path}: the file has {size:,} bytes, and the limit for this kind "
                    f"of file is {most_bytes // MB} MB. Check that it is the right file."
                )
            stream.seek(0)
            yield stream
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror or error}). Check its name and permissions, "
            "and close any program that has locked it."
        ) from None
    except UnicodeError:
        raise InputError(f"{path}: its text is damaged. Save it again as UTF-8.") from None


def detect_encoding(stream: BinaryIO, path: Path) -> str:
    """The codec of a text file: a Unicode one, or else Windows-1251 or -1252. Rewinds it."""
    head = stream.read(4096)
    stream.seek(0)
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    if b"\0" in head:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 8 and min(even, odd) <= max(even, odd) / 20:
            return "utf-16-be" if even > odd else "utf-16-le"
        raise InputError(f"{path}: this is not a text file. Check that it is the right file.")
    decoder = codecs.getincrementaldecoder("utf-8")()
    block = b""
    try:
        while block := stream.read(_BLOCK):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        sample = block[max(0, error.start - 2000) : error.start + 20_000]
        letters = [letter for letter in sample.decode("utf-8", "replace") if letter > "\x7f"]
        if 2 * letters.count("\ufffd") >= len(letters):  # else it is UTF-8 with a stray byte
            return _code_page(sample)
    finally:
        stream.seek(0)
    return "utf-8"


def decoding_errors(codec: str) -> str:
    """A bad byte spoils one letter of an 8-bit text, but may shift all the rest of a wider one."""
    return "strict" if codec.startswith(("utf-16", "utf-32")) else "replace"


def _code_page(sample: bytes) -> str:
    """Cyrillic words consist wholly of high bytes, while Western ones mix them with ASCII.

    The two pages agree on digits and on keys, so a wrong choice can only garble a name.
    """
    cyrillic, western = len(_CYRILLIC_GRADE.findall(sample)), 0
    for word in _WORD.findall(sample):
        high = sum(byte > 127 for byte in word)
        cyrillic += high == len(word) > 1
        western += 0 < high < len(word)
    return "cp1251" if cyrillic > 0 and cyrillic >= western else "cp1252"
