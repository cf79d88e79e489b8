"""Makes the match keys of a record from its description."""

import unicodedata
from collections.abc import Mapping

from tapian.chinese.folding import match_key
from tapian.chinese.titles.identity import title_key
from tapian.matching.stone_keys import place_keys, stone_of
from tapian.model.description import Description
from tapian.model.elements import Element, TitleKind
from tapian.model.match_keys import MatchKeys, NamedEntry, PersonMention, StatedLink
from tapian.model.values import Link, Recognition, WebResourceKind

_OTHER_NAMES = (TitleKind.ALTERNATIVE_TITLE, TitleKind.UNIFORM_TITLE, TitleKind.OTHER_TITLE)


def code_key(code: str) -> str:
    """The same for D304：2 and D304: 2."""
    return "".join(unicodedata.normalize("NFKC", code).split())


def _stated(link: Link) -> StatedLink:
    date = link.date
    years = (date.start_year, date.end_year) if date else ()
    code = link.uri or link.identifier
    return StatedLink(
        link.relation,
        link.title or link.identifier or link.uri or link.text,
        link.identifier if link.identifier != link.title else "",
        link.uri,
        link.volume,
        link.position,
        () if None in years else years,  # type: ignore[arg-type]
        f"#{code_key(code)}" if code else "",
        title_key(link.title) if link.title else "",
        (link.evidence.origin, link.evidence.words) if link.evidence else (),
    )


def match_keys(
    description: Description, source: str, mentions: frozenset[PersonMention], organizations: Mapping[str, str]
) -> MatchKeys:
    codes = [
        description.identifier,
        *description.text(Element.SHELFMARK),
        *description.text(Element.ACCESSION_NUMBER),
        *[page.address for page in description.web_resources if page.kind is WebResourceKind.PAGE],
    ]
    titles = [description.title, *[title.text for title in description.titles if title.kind in _OTHER_NAMES]]
    return MatchKeys(
        source,
        description.kind,
        description.has_stone,
        description.title,
        description.han_language,
        f"#{code_key(description.identifier)}" if description.identifier else "",
        tuple(dict.fromkeys(f"#{code_key(code)}" for code in codes if code)),
        tuple(dict.fromkeys(map(title_key, titles))),
        holder_key(description),
        description.facsimile,
        description.level,
        description.hierarchy,
        tuple(date.end_year for date in description.impression_dates if date.end_year is not None),
        tuple(
            place_keys(place)
            for place in (*[at.place for at in description.whereabouts], *description.covered_places)
            if place
        ),
        tuple(sorted(organizations.items())),
        stone_of(description),
        tuple(map(_stated, description.links)),
        tuple(sorted(mentions, key=repr)),
        tuple(
            NamedEntry(found.entry, found.tie, claim.state, found.against)
            for claim in description.claims
            if isinstance(found := claim.value, Recognition)
        ),
    )


def holder_key(description: Description) -> str:
    return match_key(description.holders[0].name) if description.holders else ""
