"""The writer whom a list of model calligraphy names before a title: 唐顏真卿祭姪文稿, 漢章帝辰宿帖."""

from tapian.chinese.folding import fold
from tapian.chinese.relations.titles import title_words
from tapian.chinese.responsibility import contribution_from_parts, is_full_name
from tapian.chinese.responsibility.descriptions import dynasty_length, name_words
from tapian.chinese.responsibility.roles import role_words
from tapian.chinese.term_lists import WordLists
from tapian.model.values import Contribution

_SHORTEST_TITLE = 3
_NAME_LENGTHS = (2, 3, 4)


def split_writer(title: str) -> tuple[tuple[Contribution, ...], str]:
    """The calligrapher and the title that is left. In 漢張遷碑 the name is the subject's, and stays."""
    folded, lists = fold(title), WordLists("persons")
    if not folded.endswith(tuple(lists.words("autographs"))) or folded.endswith(title_words().wholes):
        return (), title
    cuts = [
        (start, start + length)
        for start in {0, dynasty_length(folded)}
        for length in _NAME_LENGTHS
        if len(folded) - start - length >= _SHORTEST_TITLE and _is_writer(folded, start, start + length)
    ]
    famous = [(start, end) for start, end in cuts if folded[start:end] in name_words().known]
    if len(famous or cuts) != 1:
        return (), title
    start, end = (famous or cuts)[0]
    writes = folded[end] == "书" and len(folded) - end > _SHORTEST_TITLE
    if not writes and (
        folded[start:end] in lists.words("not_writers") or folded[end] in role_words().plain | {"临", "题"}
    ):
        return (), title
    note, name = title[:start], title[start:end]
    if name_words().ruler.fullmatch(folded, start, end):  # only his dynasty tells one 武帝 from another
        note, name = "", note + name
    return contribution_from_parts(name, note, "書").values, title[end + writes :]


def _is_writer(folded: str, start: int, end: int) -> bool:
    """Someone who is not famous is taken only between a dynasty and the title of a letter (帖)."""
    name, words = folded[start:end], name_words()
    if name in words.known:
        return True
    return bool(start and folded.endswith("帖") and (words.ruler.fullmatch(name) or is_full_name(name)))
