"""A made-up record that uses every element and breaks no shape, and the ways to turn records into a graph."""

from decimal import Decimal

from tapian.model.description import Description, Hierarchy, Level, Privacy, PrivateValue
from tapian.model.elements import Relation, TitleKind, text_elements
from tapian.model.values import (
    Agent,
    BoundingBox,
    Citation,
    Contribution,
    Evidence,
    HistoricalDate,
    Keyword,
    Link,
    Loss,
    Origin,
    Place,
    Quantity,
    Seal,
    Sheet,
    Stay,
    Title,
    WebResource,
    WebResourceKind,
    Whereabouts,
    Writing,
)
from tapian.rdf.emit import emit
from tapian.rdf.packed import ntriples

BASE = "https://rubbings.example/"
COPY, INSCRIPTION, ARTIFACT, RECORD = "/rubbing/@", "/inscription/@", "/artifact/@", "/record/@"


def sound_description(**changes):
    library = Agent("示例圖書館", organization=True)
    writer = Agent(
        "某甲", dynasty="dynasty/qin", note="秦", romanized="Mou Jia", life_dates="?-前208", authority_ids=("1",)
    )
    county = Place("某縣", "某", Place("陝西", "陕西", province="province/shaanxi"))
    cut = HistoricalDate(
        "[秦始皇廿八年?]",
        -218,
        -218,
        1641357,
        1641710,
        "dynasty/qin",
        "era/qin-shihuang",
        "date-basis/made",
        True,
        True,
    )
    later = HistoricalDate("1916", 1916, 1916)
    roles = ("role/author", "role/calligrapher", "role/engraver")
    share = Contribution(
        writer, roles, "撰書並刻", "script/seal", "碑陰", and_others=True, attributed=True, supplied=True
    )
    scripts, features, languages = ("script/seal",), ("writing-feature/relief",), ("language/chinese",)
    fields = {
        "facsimile": True,
        "compilation": True,
        "titles": [Title(kind, "Example" if kind is TitleKind.PARALLEL_TITLE else "示例碑") for kind in TitleKind],
        "texts": {element: [f'示例 "{element}"\n<𠮷>'] for element in text_elements()},
        "identifier": "R1",
        "level": Level.COLLECTION,
        "hierarchy": Hierarchy.TOP,
        "agencies": [library],
        "contributions": [share, Contribution(None)],
        "dates": [cut],
        "commemorated": [Agent("某丙")],
        "losses": [Loss(later)],
        "evidence": {"material/wood": Evidence(Origin.TITLE, "木")},
        "concepts": [
            "carving/original",
            "face/front",
            "material/stone",
            "material/wood",
            "artifact-type/epitaph",
            "technique/reproduction",
            "ink/black",
            "form/whole",
            "mounting/album",
        ],
        "writings": [Writing("篆書陽文，4行，行約5字", "額", scripts, features, languages, 4, 5, 20, 1, 2, True)],
        "citations": [Citation("示例錄2/1", "示例錄", "2", "1")],
        "keywords": [Keyword("示例"), Keyword("れい")],
        "covered_places": [county],
        "covered_times": [cut],
        "scales": [50000],
        "bounding_boxes": [BoundingBox(Decimal(105), Decimal("111.5"), Decimal(39), Decimal(31))],
        "whereabouts": [Whereabouts("某縣", stay, county, library, later) for stay in Stay],
        "impression_dates": [HistoricalDate("宋拓", 960, 1279, dynasty="dynasty/song")],
        "publication_dates": [later],
        "quantities": [Quantity(Decimal("12.5"), "unit/sheet")],
        "sheets": [Sheet("2（30×20.5cm）", "墨紙", 2, Decimal(30), Decimal("20.5"), Decimal("0.6"), Decimal(100))],
        "copy_contributions": [Contribution(Agent("某乙"), ("role/collector",), "藏")],
        "seals": [Seal("某乙之印", Agent("某乙"))],
        "holders": [library],
        "web_resources": [
            *(WebResource(kind, f"https://images.example/{kind}?q=碑", "示例") for kind in WebResourceKind),
            WebResource(WebResourceKind.PAGE, "ftp://images.example/1"),
        ],
        "links": [
            Link(Relation.HAS_PART, "示例帖", volume="1", position=1, date=cut, contributions=(share,), scripts=scripts)
        ],
        "private": [PrivateValue(privacy, "999", "示例") for privacy in Privacy],
    }
    return Description(**fields | changes)


def sound_record(**changes):
    """The record's statements, with these fields of its description changed."""
    return emit(sound_description(**changes), publish=Privacy).fragments


def published(*records):
    """N-Triples of the records as one graph, in which the first has the id 1."""
    lines = []
    for number, record in enumerate(records, 1):
        lines += [line.replace("/@", f"/{number}") for path in record for line in ntriples(path, record[path], BASE)]
    return "".join(sorted(set(lines)))
