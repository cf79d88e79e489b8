"""Takes stretches out of a text, with the punctuation and the brackets that they would leave behind."""

from collections.abc import Iterable

Span = tuple[int, int]

OPENERS, CLOSERS = "(（[［【〔", ")）]］】〕"
_BY_STRENGTH = "\n。.！!？?；;|/，,、:：—-\r\t\u3000 "
_STOPS = "。."


def excise(text: str, spans: Iterable[Span]) -> tuple[str, list[str]]:
    """What is left, and the stretches. The spans are in order, and those with only punctuation between are one."""
    merged: list[Span] = []
    for start, end in spans:
        start = end - len(text[start:end].lstrip())
        if merged and not text[merged[-1][1] : start].strip(_BY_STRENGTH):
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    if not merged:
        return text, []
    kept = [text[: merged[0][0]]]
    for (_, end), (following, _) in zip(merged, [*merged[1:], (len(text), 0)], strict=True):
        left = kept.pop()
        while kept and not left.strip(_BY_STRENGTH):
            left = kept.pop() + left[:2]
        kept += _joined(left, text[end:following], is_last=following == len(text))
    return "".join(kept).strip(), [text[start:end].strip() for start, end in merged]


def _joined(left: str, right: str, is_last: bool) -> tuple[str, str]:
    head, tail = left.rstrip(_BY_STRENGTH), right.lstrip(_BY_STRENGTH)
    opens, closes = head.endswith(tuple(OPENERS)), tail.startswith(tuple(CLOSERS))
    if opens and closes:
        left, right = head[:-1], tail[1:]
        head, tail, opens, closes = left.rstrip(_BY_STRENGTH), right.lstrip(_BY_STRENGTH), False, False
    gap = max(left[len(head) :], right[: len(right) - len(tail)], key=_strength)
    if not head or opens or closes:
        gap = ""
    elif is_last and not tail:
        gap = next((mark for mark in gap if mark in _STOPS), "")
    return head, gap + tail


def _strength(gap: str) -> int:
    return max((len(_BY_STRENGTH) - _BY_STRENGTH.index(mark) for mark in gap), default=0)
