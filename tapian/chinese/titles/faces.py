"""The faces that a title names: 碑陰 alone, or the front with others, as in 碑並陰 and 墓誌並蓋."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.faces import faces_named
from tapian.chinese.titles.nouns import OBJECT, last_noun
from tapian.chinese.titles.outline import Outline
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import one_of
from tapian.model.claims import Claim

_FRONT = "face/front"
_FACE = "(?:[两左右]?侧|[阴阳额盖]|正面|背面)面?"
_AFTER_GENRE = re.compile("(?<=[颂铭记表])(?P<joiner>并)?(?P<faces>额|(?<=并)阴)$")  # 西狹頌額
_OPENING = re.compile("(?P<joiner>并)?(?P<faces>碑[阴侧额])")


@definitions.cached
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    joiner = one_of("joiners")
    faces = f"(?P<joiner>{joiner}有?)?(?P<faces>[碑志]?篆?{_FACE}(?:{joiner}?[碑志]?{_FACE}){{0,4}})"
    # 陰 and 陽 also open the names of places and people, so the face must end the title or stand before a text.
    follows = "(?=$|[ 上中下一二三四五六七八九十0-9a-z记铭文题画花残石诗颂]|.{1,8}(?:题名|记)$)"
    after_noun = f"(?:[碑碣]|志|哀册)[铭记文]?(?:并序)?{faces}(?:{follows}|(?(joiner)|(?!)))"
    return re.compile(after_noun), re.compile(f"(?:墓(?=志))?{faces}(?:题名|题记|[记铭文])?")


def face_claims(title: Outline) -> Iterator[Claim]:
    after_noun, alone = _patterns()
    noun = last_noun(title.name) if title.remarks else None
    is_vessel = noun is not None and noun.kind.group == OBJECT  # its lid is not an epitaph's
    for remark in title.remarks:
        found = alone.fullmatch(remark.folded)
        if found and not (is_vessel and "盖" in found["faces"]) and remark.folded[0] != "篆":
            yield from _claims(remark, found)
            return
    text = title.name.folded
    if found := after_noun.search(text) or _AFTER_GENRE.search(text) or _OPENING.match(text):
        yield from _claims(title.name, found)


def _claims(words: Stretch, found: re.Match[str]) -> Iterator[Claim]:
    faces = found["faces"]
    start = found.start("joiner" if found["joiner"] else "faces")
    if words.folded[start - 1 : start] in ("碑", "志") and not found["joiner"]:
        start -= 1
    written = words[start : found.end("faces")].written
    named = sorted(faces_named(faces))
    # 碑陽額 is the head and no more. With a joiner, the face that goes unsaid is the front.
    if found["joiner"] and _FRONT not in named:
        named.insert(0, _FRONT)
    elif faces.endswith("阳额") and len(faces) <= 3:
        named.remove(_FRONT)
    yield from (Claim(face, written) for face in named)
