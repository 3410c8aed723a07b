"""Values as a user types them: a bare number in the design's units, or text such as 3/4 in."""

import math
import re
from typing import Any


def typed(text: str) -> Any:
    """None for an empty field. What is no number stays text, for the design's own check."""
    text = text.strip()
    if re.fullmatch(
        r"[+-]?(0,\d+|\d+,(\d{1,2}|\d{4,}))", text
    ):  # a comma that cannot mark thousands
        text = text.replace(",", ".")
    try:
        return number if math.isfinite(number := float(text)) else text
    except ValueError:
        return text.lower() if text.lower() == "auto" else text or None


def shown(value: Any) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
