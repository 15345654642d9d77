import pytest

from optimizer.errors import InputError

SAVED_AS = {
    "clean": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-no-bom": lambda text: text.encode("utf-16-le"),
    "cp1251": lambda text: f"# Редуктор підйомника\n{text}".encode("cp1251"),
    "cp1252": lambda text: f"# Getriebe für Hebezeuge, Größe 3\n{text}".encode("cp1252"),
}


@pytest.fixture(params=SAVED_AS)
def saved_as(request):
    """Turns text into the bytes that one kind of editor would save."""
    return SAVED_AS[request.param]


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file, in a folder whose name has a space and another script."""
    folder = tmp_path / "мої файли"
    folder.mkdir()

    def write(content, name="input.toml"):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def workbook(write):
    """Write an XLSX file with a sheet for each list of rows."""
    import openpyxl

    def workbook(*sheets, name="input.xlsx"):
        book = openpyxl.Workbook()
        for index, rows in enumerate(sheets):
            sheet = book.create_sheet() if index else book.active
            for row in rows:
                sheet.append(row)
        path = write(b"", name)
        book.save(path)
        return path

    return workbook


@pytest.fixture
def refusal():
    """The message with which a reader refuses its input."""

    def refusal(reader, *arguments, **options):
        with pytest.raises(InputError) as caught:
            reader(*arguments, **options)
        return str(caught.value)

    return refusal
