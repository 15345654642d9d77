import pytest

from optimizer.errors import InputError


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
