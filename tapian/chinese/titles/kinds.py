"""The type and the material that the last noun of a title gives."""

import re
from collections.abc import Iterator

from tapian.chinese.responsibility import is_full_name
from tapian.chinese.titles.nouns import CARRIER, OBJECT, TEXT, Kind, Noun, last_noun, noun_words, telling_noun
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import ending
from tapian.chinese.vocabulary import lineage
from tapian.model.claims import Claim
from tapian.model.values import ConceptId

_STONE, _BRONZE = "material/stone", "material/bronze"
_CARVING, _EPITAPH, _PICTURE = "artifact-type/stone-carving", "artifact-type/epitaph", "artifact-type/picture"
_IMAGE, _STELE = "artifact-type/religious-image", "artifact-type/stele"
_PICTORIAL_STONE = "artifact-type/pictorial-stone"
_LAST_YEAR_OF_ZHOU, _LAST_YEAR_OF_HAN = -220, 220
_WRITTEN_ON_ANYTHING = frozenset(f"artifact-type/{slug}" for slug in ("names", "motto", "note", "fragment", "picture"))
_LID_ALONE = re.compile("[铭石]?盖石?")


def nouns_of(noun: Noun) -> list[Noun]:
    """The noun, after that of the text which it bears: 題名 and 碑."""
    inner = last_noun(noun.before) if noun.kind.group == CARRIER else None
    found = [inner, noun] if inner and _is_borne(inner, noun) else [noun]
    return [one for one in (_as_dedication(one, is_borne=one is inner) for one in found) if one]


def _is_borne(inner: Noun, carrier: Noun) -> bool:
    if inner.kind.group == OBJECT:  # 淳化閣帖刻石, but 縣帖碑 bears an official paper
        return _is_model(inner) and _STELE not in carrier.kind.types
    return inner.kind.types != carrier.kind.types


def _is_model(noun: Noun) -> bool:
    return any("artifact-type/model-calligraphy" in lineage(kind) for kind in noun.kind.types)


def _as_dedication(noun: Noun, *, is_borne: bool) -> Noun | None:
    """造彌勒像 and 彌勒像記 are dedicated images, 孔子像 a picture, and 孔子像記 an essay."""
    words, text = noun_words(), noun.words.folded
    if not text.endswith(("像", "象")) or not {_PICTURE, _IMAGE} & set(noun.kind.types):
        return noun
    is_record = re.match("[并及]?[记铭颂]", noun.after.folded)
    if is_borne and noun.after.folded.startswith("颂"):  # 像頌碑 praises a statue that stands apart from it
        return None
    is_statue = _IMAGE in noun.kind.types or (text == "像" and noun.before.folded.endswith(words.statues))
    if (is_record and is_statue) or (text[-2:-1] != "画" and words.making.search(noun.before.folded + text)):
        kind = "artifact-type/image-dedication" if is_record else _IMAGE
        return noun._replace(kind=Kind(TEXT, (kind,), noun.kind.material))
    may_be_statue = text == "像" and (is_borne or noun.before.folded.endswith(words.statues))
    return None if may_be_statue or is_record or noun.after.folded.startswith(("赞", "序")) else noun


def kind_claims(noun: Noun, last_year: int | None, *, is_imperial: bool = False) -> Iterator[Claim]:
    """`last_year` is the latest in which the thing can have been made, if the record tells.

    The last year of the Zhou is also the first of the Qin empire, so `is_imperial` tells the two apart.
    """
    nouns = nouns_of(noun)
    if not nouns or _ends_a_name(noun):
        return
    if _WRITTEN_ON_ANYTHING.issuperset(nouns[0].kind.types) and (bearer := telling_noun(nouns[0].before)):
        nouns.insert(0, bearer)  # 畫像石題字, 碑陰題名
    types = {kind: one.words for one in nouns for kind in one.kind.types}
    for kind, words in _settled(types, nouns[0]).items():
        # 鍾 is written for a bell, and is also a kind of jar.
        may_be_a_jar = words.plain in ("鍾", "锺") and not _is_rung(noun)
        # 畫像石題記 may be a later account of such stones, on a stone of its own.
        may_be_the_topic = kind == _PICTORIAL_STONE and noun.words.folded == "题记"
        yield Claim(kind, words.written, doubtful=may_be_a_jar or may_be_the_topic)
    material, words = _material(nouns, last_year)
    if material:
        yield Claim(material, words.written)
    is_before_qin = last_year is not None and last_year <= _LAST_YEAR_OF_ZHOU and not is_imperial
    if material == _BRONZE and is_before_qin and _is_ritual(noun):
        yield Claim("artifact-type/shang-zhou-bronze", noun.words.written)


def _ends_a_name(noun: Noun) -> bool:
    """Whether a noun of one character is only the end of a name, such as 王敦 or 張經."""
    name = noun.before.folded + noun.words.folded
    return noun.words.folded in noun_words().namelike and not noun.after and is_full_name(name)


def _is_rung(noun: Noun) -> bool:
    return bool(noun.after) or bool(re.search("[寺院观宫社山梵编]", noun.before.folded))


def _is_ritual(noun: Noun) -> bool:
    return not {"artifact-type/mirror", "artifact-type/seal", "artifact-type/coin"} & set(noun.kind.types)


def _settled(types: dict[ConceptId, Stretch], first: Noun) -> dict[ConceptId, Stretch]:
    """Without the types that another one says better."""
    if _STELE in types and _IMAGE in {broader for kind in types for broader in lineage(kind)}:
        return {"artifact-type/image-stele": first.words + types[_STELE]}
    if _EPITAPH in types and _LID_ALONE.fullmatch(first.after.folded):
        return {"artifact-type/epitaph-lid": first.words + first.after}
    vague = {broader for kind in types for broader in lineage(kind)[1:]}
    vague |= {_CARVING} if len(types) > 1 else set()
    vague |= {_STELE} if _EPITAPH in types else set()
    return {kind: words for kind, words in types.items() if kind not in vague}


def _material(nouns: list[Noun], last_year: int | None) -> tuple[ConceptId | None, Stretch]:
    words, noun = noun_words(), nouns[-1]
    material = next((one.kind.material for one in reversed(nouns) if one.kind.material), None)
    name = noun.before + noun.words
    for stone, slug in words.stones.items():
        if material in (None, _STONE) and (at := name.folded.find(stone)) >= 0:
            return f"material/{slug}", name[at : at + len(stone)]
    if noun.kind.group == OBJECT and (named := _named_material(noun)):
        slug = words.materials[named.folded]
        return f"material/{slug}" if slug else None, named
    if not material and words.bronze_if_ancient.intersection(noun.kind.types):
        is_ancient = last_year <= _LAST_YEAR_OF_HAN if last_year is not None else _has_bronze_sign(noun)
        material = _BRONZE if is_ancient and "砂" not in noun.words.folded else None
    return material, next((one.words for one in reversed(nouns) if one.kind.material), noun.words)


def _has_bronze_sign(noun: Noun) -> bool:
    before = noun.before.folded
    return len(before) <= 6 and bool(noun_words().bronze_signs.search(before)) and not re.search("[寺院观山]", before)


def _named_material(noun: Noun) -> Stretch | None:
    """銅 in 銅鐘 or 銅量. The material of a model of calligraphy is not what its title ends in: 曬石帖."""
    materials = noun_words().materials
    if _is_model(noun):
        return None
    if len(noun.words) > 1 and noun.words.folded[0] in materials and not noun.kind.material:
        return noun.words[:1]
    word = ending(noun.before.folded, materials)
    return noun.before[-len(word) :] if word and not noun.words.folded.startswith(("石", "瓦")) else None
