"""The readers' messages, each put beside its field and into the form's words."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from optimizer.app.fields import FIELDS
from optimizer.app.form import OTHER, SOURCE

# The field at which each key is reported.
_KEYS = {OTHER: OTHER, "duty.log": "duty.log.file", "motor": "motor.name"} | {
    entry.key_in(unit): key for key, entry in FIELDS.items() for unit in entry.endings
}
_MISSING = {
    "duty.ratio": "Enter the ratio, or a range of ratios to try.",
    "duty.input_speed_rpm": "Enter this, or the output speed under Motor.",
    "duty.output_torque_nm": "Enter the torque.",
}
# A key of one word, such as ratio, cannot be told from the word.
_LABELS = {key.rpartition(".")[2]: entry.label for key, entry in FIELDS.items() if "_" in key}
_NAME_A_COLUMN = re.compile(r'Name (?:it|one): log = \{ file = "...", (\w+) = "its heading" \}')
_REWORDED = (
    (r"\{ min = (\S+), max = (\S+) \}", r"\1 to \2"),
    (r"\b([Ss])et (\w+ = \S+) under \[(\w+)\]", r"\1et \3.\2 under “More”"),
    (r"\[space\]", "“Trains and teeth”"),
    (r" (?:in|under) \[duty\]|(?<=”) under \[limits\]", ""),
    (r"Give a number, with no unit\.", "Give a number."),
)


def in_form_words(text: str) -> str:
    """With the fields' labels in place of keys, and no advice that only a file could follow."""
    text = re.sub(
        r"\b(?:[a-z]+\.)?(\w+)\b(?! =)",
        lambda key: f"“{_LABELS[key[1]]}”" if key[1] in _LABELS else key[0],
        text,
    )
    for pattern, words in _REWORDED:
        text = re.sub(pattern, words, text)
    return text


def _capitalised(text: str) -> str:
    """Unless it begins with a key or a file's name."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+,? ", text) else text


def placed(texts: Iterable[str], source: str, keys: Mapping[str, str]) -> list[dict[str, Any]]:
    """Messages of the form "source: key: text", each with the field of its key, if it has one."""
    messages: list[dict[str, Any]] = []
    for whole in texts:
        whole = whole.removeprefix(f"{source}: ")
        named, _, text = whole.partition(": ")
        key = named
        while key not in keys and (outer := re.match(r"(.+)[.\[,]", key)):
            key = outer[1]
        if key in keys:
            if key != named and not re.fullmatch(r"\[\d+\]", named.removeprefix(key)):
                text = f"{named.removeprefix(key + '.')}: {text}"
            messages.append({"field": keys[key], "text": _capitalised(text)})
        else:
            messages.append({"field": None, "text": whole})
    return messages


def study_messages(texts: Iterable[str]) -> list[dict[str, Any]]:
    """The study reader's problems or warnings, by field."""
    no_load = f"{SOURCE}: duty: the load is missing"
    texts = ["duty.output_torque_nm: missing" if t.startswith(no_load) else t for t in texts]
    messages = placed(texts, SOURCE, _KEYS)
    for message in messages:
        field, text = message["field"], message["text"]
        if field in _MISSING and "missing" in text.lower():
            message["text"] = _MISSING[field]
        elif field == "duty.log.file":  # a log's headings may look like keys
            message["text"] = _NAME_A_COLUMN.sub(r"Type its heading as the \1 column", text)
        elif field is None and text.startswith("duty: "):
            message["text"] = _capitalised(in_form_words(text.removeprefix("duty: ")))
        elif field not in (None, OTHER):
            message["text"] = in_form_words(text)
    return messages
