"""Text for SMS. One character outside the GSM-7 alphabet would cut the room in a segment from 153 characters to 67."""

import unicodedata

# Three segments of a concatenated SMS.
LONGEST = 3 * 153

_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
# Each of these takes the room of two characters.
_EXTENDED = frozenset("^{}\\[~]|€")
_REPLACEMENTS = {
    "°": "deg ",
    "\N{MICRO SIGN}": "u",
    "\t": " ",
    "\N{FRACTION SLASH}": "/",
    "\N{MIDDLE DOT}": "-",
    **dict.fromkeys("`\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}", "'"),
    "\N{MODIFIER LETTER TURNED COMMA}": "'",  # The okina of Hawaiian names.
    **dict.fromkeys("\N{LEFT DOUBLE QUOTATION MARK}\N{RIGHT DOUBLE QUOTATION MARK}", '"'),
    **dict.fromkeys("\N{HYPHEN}\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}", "-"),
}


def to_gsm(text: str) -> str:
    """Replace each character that GSM-7 lacks with the nearest that it has, or with a question mark."""
    return "".join(map(_nearest, text))


def size(text: str) -> int:
    """The room that GSM-7 text takes."""
    return len(text) + sum(character in _EXTENDED for character in text)


def _nearest(character: str) -> str:
    if character in _BASIC or character in _EXTENDED:
        return character
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if unicodedata.combining(character):
        return ""
    # This separates a letter from its accent, and spells out characters such as an ellipsis.
    parts = unicodedata.normalize("NFKD", character)
    if parts == character:
        return "?"
    return to_gsm(parts)
