"""Keep users' text visible: a character that would show as nothing is given as its code point."""

import unicodedata
from collections.abc import Container

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling of Persian and of Indic scripts


def visible(text: str, missing: Container[str] = ()) -> str:
    """The text on one line, with control characters and those in `missing` spelt out.

    >>> visible("a\\u202eb\\nc")
    'a⟨U+202E⟩b c'
    """
    if text.isascii() and text.isprintable() and not missing:
        return text
    one_line = (" " if character in "\t\n\r\u2028\u2029" else character for character in text)
    return "".join(f"⟨U+{ord(c):04X}⟩" if c in missing or _is_control(c) else c for c in one_line)


def _is_control(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cf", "Cs") and character not in _JOINERS
