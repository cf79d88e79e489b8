"""What is said of a person beside the name (责任者说明): a dynasty, a reign, an office, kinship."""

import re

from tapian import definitions
from tapian.chinese.dynasties import dynasty_names, split_dynasty
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import WordLists, any_of
from tapian.chinese.vocabulary import concept, lineage, scheme
from tapian.model.values import ConceptId

LIFE_DATES = re.compile(
    r"(?:约|ca?\. ?|前|b\. ?|d\. ?)?(?:\d{1,4}\??|\?)? ?[-~–—－]{1,2} ?(?:约|前)?(?:\d{1,4}\??|\?)?年?"
)
_TERM_SCHEMES = ("script", "technique", "ink", "writing-feature", "material", "artifact-type", "language", "province")


class NameWords:
    """The lists of vocab/lexicon/names.toml, as sets and patterns for folded text."""

    def __init__(self) -> None:
        names, statement = WordLists("names"), WordLists("responsibility")
        persons = WordLists("persons")
        self.telling = names.words("telling_surnames")
        self.surnames = names.words("telling_surnames", "surnames")
        self.compound = re.compile(names.pattern("compound_surnames"))
        self.japanese = re.compile(names.pattern("japanese_surnames"))
        self.family_names = self.surnames - names.words("japanese_endings")
        self.known = names.words("known")
        self.given_names = names.words("given_names")
        self.kin = names.words("kin")
        self.namelike_kin = names.words("namelike_kin")
        self.countries = names.words("countries")
        self.anonymous = statement.words("anonymous", "missing")
        self.short_title = re.compile(names.pattern("kin", "short_titles"))
        self.relative = re.compile(f".{{1,4}}?{any_of(word for word in names.words('kin') if len(word) > 1)}")
        self.title = re.compile(f".*{names.pattern('titles')}(?:臣|兼)?(?=.)")
        self.native_place = re.compile(f"{names.pattern('native_places')}|.{{1,3}}[郡县]")
        self.temple_name = re.compile(f"{names.pattern('temple_names')}[宗祖]")
        ruler = f"{self.temple_name.pattern}|{names.pattern('rulers')}"
        self.ruler = re.compile(f"{ruler}|[^皇]{{1,2}}皇?帝")
        self.prince = re.compile(f"[^王]王.|太子.|.{{1,8}}{names.pattern('honorifics')}")
        self.organization = re.compile(f".{{1,30}}{names.pattern('organizations')}|中华书局")
        self.short_organization = re.compile(f".{{2,14}}{names.pattern('short_organizations')}")
        self.set_words = re.compile(names.pattern("set_words"))
        self.never = re.compile(
            f"{names.pattern('never')}|[元一二三四五六七八九十廿卅][年月]$|[一二三四五六七八九十廿卅]年"
            f"|{persons.pattern('remark_words')}|^{persons.pattern('remark_openings')}"
        )
        self.ranks = names.words("kin", "short_titles", "titles") | persons.words("ranks")
        self.reign_names = persons.words("reign_names")
        self.scrap_of_date = re.compile(
            "年|[元正闰一二三四五六七八九十廿卅]+(?:[年月日载分行]|$)|.*[一二三四五六七八九十][日月载]$"
        )
        self.remark = re.compile(persons.pattern("remark_openings"))
        self.building_endings = persons.words("building_endings")
        self.japanese_shape = re.compile(
            f"{self.japanese.pattern}|[^日拓刻]{persons.pattern('japanese_surname_endings')}"
        )
        # 王君, 三娘子, and the 佑自 of 佑自撰
        self.address = re.compile(
            f"(?:{self.compound.pattern}|{any_of(self.surnames)}){persons.pattern('polite')}"
            "|第?[大小一二三四五六七八九十廿]{1,3}(?:娘子?|郎)|.自"
        )
        self.nobody = re.compile(
            f"{persons.pattern('nobody')}|{any_of(word for word in self.anonymous if len(word) > 1)}"
            "|[0-9一二三四五六七八九十廿卅百余]{1,5}人$|^(?:无|未署|不著)[撰书刻立]{1,2}[人者]"
        )
        self.function_word = re.compile(names.pattern("never_unvouched"))
        self.prose = re.compile(f"{names.pattern('never_unvouched')}|^{names.pattern('never_first')}")
        self.seldom_last = names.words("seldom_last")
        self.bare_dynasties = names.words("bare_dynasties")
        self.dynasty_initials = frozenset(name[0] for name in dynasty_names())
        self.usual_dynasties = names.words("usual_dynasties")
        self.courtesy = re.compile(f"(?<=..){names.pattern('courtesies')}$")
        self.never_last = names.words("never_last")
        self.attribution = re.compile(statement.pattern("attributions"))
        self.and_others = re.compile(
            rf"(?:{statement.pattern('and_others')}|[等他][\d一二三四五六七八九十廿卅百余]{{1,5}}[人名])$"
        )
        self.joiner = re.compile(statement.pattern("name_joiners"))
        self.part = re.compile(statement.pattern("parts"))
        self.genre = re.compile(statement.pattern("objects"))
        self.terms = frozenset(label for name in _TERM_SCHEMES for label in scheme(name).by_label)


@definitions.cached
def name_words() -> NameWords:
    return NameWords()


def is_shared_title(name: str) -> bool:
    """Many dynasties had a 太宗 or a 文帝, but only one a 康熙帝."""
    folded = fold(name)
    if folded.endswith("帝") and len(title := folded[:-1].removesuffix("皇")) in (1, 2):
        return len(title) == 1 or title[0] == "孝" or not (title in scheme("era").by_label or dynasty_length(title))
    return bool(name_words().temple_name.fullmatch(folded))


def dynasty_length(text: str) -> int:
    """How many characters at the start of a text name a dynasty."""
    return len(text) - len(split_dynasty(text)[1]) if fold(text[:1]) in name_words().dynasty_initials else 0


@definitions.cached
def is_period(folded: str) -> bool:
    """Whether the words are a time and no person: 唐, 唐初, 天寶中, 清乾隆."""
    return any(map(_is_reign, {folded, re.sub("(?:[初中末晚早][期年叶]?|[间时]|年间)$", "", folded)}))


def _is_reign(folded: str) -> bool:
    """周康元 is a person, for the Zhou had no era of that name."""
    eras = scheme("era").by_label
    dynasties, rest = split_dynasty(folded)
    owners = {found for era in eras.get(rest, ()) for owner in era.values("tp:dynasty") for found in lineage(owner)}
    return folded in eras or bool(dynasties and (not rest or owners.intersection(dynasties)))


@definitions.cached
def describes_person(note: str) -> bool:
    """Whether the words are of the kind that the rules put before a name: 唐, 清高宗, 清釋, 日本."""
    folded, words = fold(note), name_words()
    rest = folded[dynasty_length(folded) :].strip(" ·・,")
    return bool(
        folded in words.countries
        or (folded and not rest)
        or (rest != folded and words.ruler.fullmatch(rest))
        or words.short_title.fullmatch(rest)
        or ((title := words.title.match(rest + " ")) and title.end() == len(rest))
    )


@definitions.cached
def stated_dynasty(note: str) -> ConceptId | None:
    """The dynasty that a note names. Of several so called, it is the one that the rules' table calls just that."""
    folded = fold(note)
    dynasties, rest = split_dynasty(folded)
    if not dynasties or folded in name_words().countries or not (describes_person(note) or rest[:1] in ", "):
        return None
    if len(dynasties) > 1:
        name = folded[: len(folded) - len(rest)].rstrip("代朝 ·・,")
        dynasties = tuple(found for found in dynasties if name in map(fold, concept(found).preferred.values()))
    return dynasties[0] if len(dynasties) == 1 else None
