"""Invented CNMARC records of rubbings, the same for a seed: python -m benchmarks.records COUNT FILE [SEED].

Names are random characters and describe nothing real, but for the famous stones, which come from the register. The skew
is that of large collections: mostly Tang and Qing epitaphs and steles from a few provinces, a few prolific writers and
a long tail who appear once. As in real catalogues, many facts stand only in a title or a note.
"""

import random
import sys
from collections import deque
from collections.abc import Iterator
from itertools import accumulate, islice
from pathlib import Path
from typing import NamedTuple

import pymarc

from tapian import definitions
from tapian.chinese.pinyin import pinyin
from tapian.chinese.vocabulary import concept, scheme
from tapian.register.stones import known_stones

DYNASTIES = {
    "eastern-han": 4,
    "northern-wei": 8,
    "sui": 3,
    "tang": 24,
    "northern-song": 8,
    "yuan": 5,
    "ming": 14,
    "qing": 34,
}
PROVINCES = {
    "henan": 30,
    "shaanxi": 20,
    "beijing": 14,
    "shandong": 12,
    "shanxi": 7,
    "hebei": 6,
    "jiangsu": 6,
    "sichuan": 5,
}
SURNAMES = (
    "王李張劉陳楊趙黃周吳徐孫胡朱高林何郭馬羅梁宋鄭謝韓唐馮董蕭程曹袁鄧許傅沈曾彭呂蘇盧蔣蔡賈"
    "丁魏薛葉閻潘杜戴夏鍾汪田任姜范崔裴韋"
)
GIVEN = (
    "德仁義禮智信忠孝廉謙恭儉讓溫良敬誠賢俊傑彥儒雅清澄潔淵澤潤濟源泰安寧靜遠達通顯榮昌盛興隆茂林松柏桂蘭芝芳"
    "瑞祥慶福壽康嘉善美珍琳瑜瑾璋珪瓊瑤輝耀光昭景晨旭曜雲霖鴻鵬鳳麟龍駿驥宏弘博淳純粹懿寬厚恆懋勳績紹繼承延"
)
TEXT = GIVEN + "之而以其於為也者所有不乃則君公諱字人氏年月日春秋卒葬銘曰天地山川風木哀哉嗚呼先祖父母子孫"
WORKS = ["金石萃編", "八瓊室金石補正", "寰宇訪碑錄"]
SCRIPTS = {"正書": 62, "行書": 15, "隸書": 11, "篆書": 7, "草書": 5}
IMPRESSIONS = {"民國拓": 34, "清末拓": 20, "舊拓": 14, "清拓": 12, "初拓": 10, "民國拓，朱拓": 5, "清光緒{}年拓": 5}
OFFICES = ["處士", "刺史", "縣令", "司馬", "將軍", "侍郎", "太守", "參軍", "主簿", "大夫"]
TITLE_ENDINGS = {"": 76, "拓本": 8, "墨拓本": 4, "并陰": 4, "殘石": 4, "并額": 4}
STATES = ["石已斷為二", "下截漫漶", "首行缺三字", "碑陰有題名", "有額，篆書", "原石久佚", "末有後人題記"]
DIGITS = "一二三四五六七八九"

Field = tuple[str, ...]  # the tag, then each subfield as its code and value


class Stone(NamedTuple):
    number: str
    title: str
    fields: list[Field]


def numeral(number: int) -> str:
    tens, units = divmod(number, 10)
    return (DIGITS[tens - 1] if tens > 1 else "") + ("十" if tens else "") + (DIGITS[units - 1] if units else "")


class Inventor:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.recent: deque[Stone] = deque(maxlen=5000)
        self.writers: dict[str, list[str]] = {slug: [] for slug in DYNASTIES}
        self.famous = [stone.written for stone in known_stones().values()]
        self.random.shuffle(self.famous)
        self.eras = {}
        for slug in DYNASTIES:
            eras = [era for era in scheme("era") if era.values("tp:dynasty") == [f"dynasty/{slug}"]]
            spans = {era: int(era.values("tp:endYear")[0]) - int(era.values("tp:startYear")[0]) for era in eras}
            self.eras[slug] = {(era.preferred["zh-hant"], years): years for era, years in spans.items() if years > 1}
        lines = [
            line.split() for line in definitions.path("vocab/lexicon/divisions.txt").read_text("utf-8").splitlines()
        ]
        self.counties = {
            slug: [name for line in lines if line[:1] == [slug] for name in line[2:]] for slug in PROVINCES
        }

    def weighted(self, weights):
        return self.random.choices(list(weights), cum_weights=list(accumulate(weights.values())))[0]

    def skewed(self, values):
        return values[int(len(values) * self.random.random() ** 3)]

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def words(self, count: int, characters: str = GIVEN) -> str:
        return "".join(self.random.choices(characters, k=count))

    def name(self) -> str:
        return self.skewed(SURNAMES) + self.words(2 if self.chance(0.8) else 1)

    def writer(self, dynasty: str) -> str:
        known = self.writers[dynasty]
        if not known or self.chance(0.45):
            known.append(self.name())
            return known[-1]
        return self.skewed(known)

    def date(self, dynasty: str, basis: str) -> str:
        era, years = self.weighted(self.eras[dynasty])
        year, month = numeral(self.random.randint(2, years)), self.random.randint(1, 12)
        text = f"{concept(f'dynasty/{dynasty}').preferred['zh-hant']}{era}{year}年"
        if self.chance(0.85):
            text += f"{numeral(month) if month > 1 else '正'}月"
            text += f"{numeral(self.random.randint(1, 29))}日" if self.chance(0.75) else ""
        return text + basis

    def place(self) -> str:
        province = self.weighted(PROVINCES)
        return concept(f"province/{province}").preferred["zh-hant"] + self.skewed(self.counties[province])

    def title(self, pattern: str, dynasty: str, date: str, writer: str) -> str:
        """Half of the titles begin with a dynasty, a year or a calligrapher."""
        opening = self.weighted({"": 50, dynasty: 38, date[: date.index("年") + 1]: 7, f"{dynasty}{writer}書": 5})
        county = self.skewed(self.counties[self.weighted(PROVINCES)])
        name = self.random.choice(OFFICES) * self.chance(0.3) + self.name()
        return opening + pattern.format(name=name, site=self.words(2), county=county) + self.weighted(TITLE_ENDINGS)

    def note(self, date: str, statements: list[str], script: str, place: str) -> str:
        sentences = [
            (0.7, date),
            (0.8, "，".join([*statements, script])),
            (0.6, self.random.choice([f"石在{place}", f"{place}出土", f"原在{place}，今存{self.place()}"])),
            (0.4, self.random.choice(STATES)),
            (0.3, f"{self.writer('qing')}舊藏，有{self.writer('qing')}跋"),
            (0.5, self.words(self.random.randint(10, 60), TEXT)),
        ]
        return "。".join([text for share, text in sentences if self.chance(share)] or [script]) + "。"

    def english_note(self) -> str:
        subject, writer, place = self.name(), self.name(), self.place()[2:]
        born = self.random.randint(500, 1800)
        subject, writer = (f"{pinyin(name, name=True).title()} {name}" for name in (subject, writer))
        return (
            f"Memorial stone for {subject} ({born}-{born + self.random.randint(20, 80)}), a local official."
            f" Calligraphy by {writer}, in {self.random.choice(['regular', 'clerical', 'running'])} script."
            f" Found at {pinyin(place).replace(' ', '').title()} {place} in {self.random.randint(1890, 1990)}."
        )

    def famous_stone(self, number: str) -> Stone:
        """Under any of its names. Most records leave some of its facts to the register."""
        known = self.famous[int(len(self.famous) * self.random.random() ** 2)]
        title = self.random.choice([known.title, known.title, *known.aliases]) + self.weighted(TITLE_ENDINGS)
        makers = [f"f{known.makers}"] if known.makers and self.chance(0.4) else []
        optional = [
            (0.5 * bool(known.date), ("210", f"d{known.date}")),
            (0.4 * bool(known.script), ("306", f"a書法特徵：{known.script}")),
            (0.4 * bool(known.origin), ("300", f"a原在{known.origin}。{self.random.choice(STATES)}。")),
        ]
        fields = [("101", "achi"), ("200", f"a{title}", "b拓片", *makers)]
        return Stone(number, title, fields + [field for share, field in optional if self.chance(share)])

    def stone(self, number: str) -> Stone:
        dynasty = self.weighted(DYNASTIES)
        pattern, code, basis = self.weighted(
            {
                ("{name}墓誌", "dc", "葬"): 34,
                ("{name}妻{site}墓誌銘", "dc", "葬"): 8,
                ("{name}造像記", "dh", "造"): 16,
                ("重修{site}寺碑", "df", "立"): 10,
                ("{county}重修{site}廟記", "df", "立"): 6,
                ("{name}神道碑", "db", "立"): 10,
                ("{name}等{site}山題名", "dj", "刻"): 9,
                ("{site}堂記", "dj", "刻"): 7,
            }
        )
        label = concept(f"dynasty/{dynasty}").preferred["zh-hant"]
        date, place, script = self.date(dynasty, basis), self.place(), self.weighted(SCRIPTS)
        roles = [role for role, share in (("撰", 0.6), ("書", 0.5), ("篆額", 0.15), ("刻", 0.2)) if self.chance(share)]
        people = [(self.writer(dynasty), role) for role in roles]
        title = self.title(pattern, label, date, next((name for name, role in people if role == "書"), self.name()))
        note = ("300", f"a{self.note(date, [name + role for name, role in people], script, place)}")
        if self.chance(0.15):  # a brief record, whose facts are all in its title and its note
            summary = ("330", f"a{self.english_note()}")
            return Stone(number, title, [("200", f"a{title}", "b拓片"), summary if self.chance(0.5) else note])
        statements = [f"{'g' if place else 'f'}（{label}）{name}{role}" for place, (name, role) in enumerate(people)]
        lines = f"，{self.random.randint(8, 45)}行，行{self.random.randint(10, 70)}字" if self.chance(0.7) else ""
        fields = [
            ("101", "achi"),
            ("191", f"aaa{code}uua"),
            ("200", f"a{title}", "b拓片", *statements),
            ("210", f"a{place}{'出土' if basis == '葬' else ''}", f"d{date}"),
            ("306", f"a書法特徵：{script}{lines}"),
            *[
                ("702" if n else "701", f"a{name}", f"c（{label}）", f"4{role}")
                for n, (name, role) in enumerate(people)
            ],
        ]
        optional = [
            (0.3, note),
            (0.4, ("514", f"a大{label[-1]}故{self.words(self.random.randint(4, 14), TEXT)}{pattern[-2:]}")),
            (0.3, ("321", f"a《{self.skewed(WORKS)}》{self.random.randint(1, 120)}/{self.random.randint(1, 40)}")),
            (0.1, ("330", f"a{self.words(self.random.randint(40, 700), TEXT)}")),
            (0.5, ("610", f"a{self.name()}", f"a{self.words(2)}")),
        ]
        return Stone(number, title, fields + [field for share, field in optional if self.chance(share)])

    def copy(self, number: str) -> list[Field]:
        impression = self.weighted(IMPRESSIONS).format(numeral(self.random.randint(2, 34)))
        sizes = [
            f"{self.random.randint(25, 260)}×{self.random.randint(20, 120)}cm" for _ in range(1 + self.chance(0.25))
        ]
        fields = [
            ("205", f"a{impression}"),
            ("215", f"a{len(sizes)}張", f"d{'+'.join(sizes)}"),
            ("300", "a權限：館內閱覽"),
            ("801", "aCN", "b示例圖書館"),
            ("905", "a示例圖書館", f"s拓{number}"),
        ]
        if self.chance(0.2):
            fields.append(("317", f"a{self.writer('qing')}藏拓。鈐印：“{self.words(4)}”"))
        if self.chance(0.08):
            year, price = self.random.randint(1950, 2005), self.random.randint(2, 900)
            fields.append(("317", f"a{year}年購自{self.words(2)}齋，價{price}元"))
        return fields

    def records(self) -> Iterator[bytes]:
        whole, parts_left = Stone("", "", []), 0
        for index in range(1, sys.maxsize):
            number = f"{index:08}"
            earlier = self.random.choice(self.recent) if self.recent else None
            levels, carving, links = "m0", "原刻", []
            if earlier and self.chance(0.14):  # another rubbing of a stone, or a rubbing of its recut
                stone = earlier
                if self.chance(0.15):
                    carving, links = "翻刻", [("305", f"a翻刻底本：{earlier.title}；標識：{earlier.number}")]
            elif not parts_left and self.chance(0.12):
                stone = self.famous_stone(number)
            elif not parts_left and self.chance(0.004):
                title = f"{self.words(2)}堂法帖"
                stone = whole = Stone(
                    number, title, [("200", f"a{title}", "b拓片"), ("210", f"d{self.date('qing', '刻')}")]
                )
                levels, parts_left = "m1", 2 + int(120 * self.random.random() ** 3)
            else:
                stone = self.stone(number)
                self.recent.append(stone)
                if parts_left:
                    levels, parts_left = "a2", parts_left - 1
                    links = [("461", f"1001{whole.number}", "12001 ", f"a{whole.title}", f"v卷{parts_left // 12 + 1}")]
                elif earlier and self.chance(0.06):
                    links = [("311", f"a{self.random.choice(['合刻', '合拓', '合裱'])}：{earlier.title}")]
            yield _marc(number, levels, [("205", f"a{carving}"), *stone.fields, *self.copy(number), *links])


def _marc(number: str, levels: str, fields: list[Field]) -> bytes:
    record = pymarc.Record(leader=f"00000na{levels} 2200000   450 ", force_utf8=True)
    record.add_field(pymarc.Field("001", data=number))
    for tag, *parts in sorted(fields, key=lambda field: field[0]):
        record.add_field(pymarc.Field(tag, subfields=[pymarc.Subfield(part[0], part[1:]) for part in parts]))
    written = record.as_marc()
    return written[:9] + b" " + written[10:]  # pymarc marks UTF-8 as MARC 21 does; CNMARC leaves this blank


def write_records(file: Path, count: int, seed: int = 1) -> Path:
    with file.open("wb") as output:
        output.writelines(islice(Inventor(seed).records(), count))
    return file


if __name__ == "__main__":
    write_records(Path(sys.argv[2]), int(sys.argv[1]), *map(int, sys.argv[3:]))
