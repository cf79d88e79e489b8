import random

import pytest

from tapian import english
from tapian.english import read_english
from tapian.model.claims import TextContext
from tapian.model.values import Agent, Contribution, HistoricalDate, Link, Loss, Whereabouts, Writing


def slug(concept):
    return concept.partition("/")[2]


def province(place):
    return province(place.parent) if place.parent else slug(place.province)


def outline(value):
    match value:
        case HistoricalDate():
            years = "-".join(map(str, dict.fromkeys((value.start_year, value.end_year))))
            return f"{slug(value.basis) if value.basis else 'dated'} {years}"
        case Contribution():
            return f"{'+'.join(map(slug, value.roles))} {value.agent.name}"
        case Whereabouts():
            return f"{value.stay} {province(value.place)}"
        case Writing():
            return f"{value.part}{'+'.join(map(slug, value.scripts))}"
        case Agent():
            return f"for {value.name}"
        case Link():
            return f"{value.relation} {value.title}"
        case Loss():
            return "lost"
    return slug(value)


def published(text, element="note", title=""):
    claims = read_english(text, TextContext(title, element=element))
    assert all(claim.words and claim.words in text for claim in claims)
    return {outline(claim.value) for claim in claims if not claim.doubtful}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Votive inscription concerning dedication of an image by the nun Faxing, on behalf of her father, "
            "at Longmen during the Yanchang era (512-15).",
            "image-dedication; sponsor Faxing; unspecified henan; made 512-515",
        ),
        (
            "Stele inscribed with the epitaph of Li Jing (571-649) of Sanyuan; composed by Xu Jingzong and "
            "written in the calligraphy of Wang Zhijing.",
            "tomb-stele; for Li Jing; author Xu Jingzong; calligrapher Wang Zhijing",
        ),
        (
            "20th-century rubbing of a Northern Wei epitaph, unearthed in 1919 at Luoyang, Henan.",
            "rubbed 1901-2000; epitaph; dated 386-534; unearthed henan",
        ),
        ("The stele was erected in 153 and is now in Qufu, Shandong.", "erected 153; kept shandong"),
        ("Poem by Li Bai, engraved in 1820 at Dangtu, Anhui.", "poem; author Li Bai; carved 1820; unspecified anhui"),
        ("A poem by Mi Fu, in his calligraphy.", "poem; author Mi Fu; calligrapher Mi Fu"),
        ("Composed by Wei Zheng and written by Ou-yang Hsün.", "author Wei Zheng; calligrapher Ou-yang Hsün"),
        ("Heading in seal script by Li Yangbing.", "heading-writer Li Yangbing; 碑額seal"),
        ("Script style: xing shu; lid in zhuan shu.", "running; 誌蓋seal"),
        ("Han Yongshou 2 nian [156] li.", "erected 156"),
        ("Date of original: 185. Date of rubbing: Ming.", "dated 185; rubbed 1368-1644"),
        ("Sung rubbing. In vermilion.", "rubbed 960-1279; vermilion"),
        ("Inscription from the Mao Gong ding (cauldron).", "ding"),
        ("Bronze mirror, Tang dynasty", "mirror; bronze; dated 618-907"),
        ("Verso of stele only: names of donors.", "stele; reverse"),
        ("In Khitan.", "khitan"),
        ("Stone destroyed in 1555.", "lost"),
        ("With: Shi chen bei 史晨碑 -- Yi Ying bei.", "mounted_with 史晨碑; mounted_with Yi Ying bei"),
        ("Stele commemorating repair of a bridge at Nanhe, Hebei, in 586.", "stele"),
        ("Stele commemorating repair of a hall during the Wanli era (1573-1620).", "stele; ming"),
        ("Stele commemorating restoration of Famen si.", "stele; unspecified shaanxi"),
        (
            "Epitaph of Li Ji, buried at the imperial mausoleum Zhaoling.",
            "epitaph; for Li Ji; unspecified shaanxi",
        ),
        ("Poem composed by Mi Fu while touring Qianfo shan, Shandong.", "poem; author Mi Fu"),
        ("Composed by her husband's nephew, Wang Jin.", "author Wang Jin"),
        (
            "Edict by Song Huizong, in his calligraphy.",
            "edict; author Song Huizong; calligrapher Song Huizong",
        ),
        ("Votive inscription dedicated by an unidentified monk in 520.", "image-dedication; made 520"),
        ("Inscription from the Sui dynasty.", "dated 581-618"),
    ],
)
def test_a_note_gives_what_it_says_of_the_stone_and_the_copy(text, expected):
    assert published(text) == set(expected.split("; "))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("This rubbing taken from a Wanli (1573-1620) recarving.", "recut; recut 1573-1620"),
        ("Taken from a later engraving based on the original.", "recut"),
        ("Originally erected in 219 B.C., recut in 993.", "erected -218; recut; recut 993"),
        ("The original stone is lost; this rubbing is from a recut.", "recut"),
        ("The stone was recut in 1573; this rubbing is from the original stone.", "original"),
        ("This rubbing taken from a Song engraving.", "carved 960-1279"),
        ("Taken from an engraving of the Dingwu version.", "recut"),
        ("Stele erected in 165 at Huayin, Shaanxi; this rubbing from a later recarving.", "stele; recut"),
        ("Recut in 993; now in Xi'an, Shaanxi.", "recut; recut 993; kept shaanxi"),
        ("Calligraphy by Ouyang Xun; a modern forgery.", "forged"),
    ],
)
def test_a_recut_or_a_forgery_is_told_from_its_original(text, expected):
    assert published(text) == set(expected.split("; "))


@pytest.mark.parametrize(
    "text",
    [
        "Possibly a forgery.",
        "Said to be a recarving.",
        "Calligraphy traditionally ascribed to Cai Yong.",
        "Calligraphy by Chu Suiliang?",
        "Calligraphy by Yan Zhenqing or Xu Hao.",
        "Written by Ouyang Xun.",
        "Inscription by Zheng Daozhao. Ascribed to Zheng Daozhao.",
        "Probably of Han date.",
        "Perhaps a Ming rubbing.",
        "Stone reportedly found in Sichuan.",
        "Composed in 353.",
        "Unearthed at Luoyang, Shaanxi.",
        "In the collection of the Shanghai Museum.",
    ],
)
def test_doubt_goes_to_a_curator(text):
    claims = read_english(text, TextContext(element="note"))
    assert claims
    assert all(claim.doubtful for claim in claims)


@pytest.mark.parametrize(
    "text",
    [
        "With a colophon by Weng Fanggang, dated 1790.",
        "Postscript by Wu Yun; dated 1870; in running script.",
        "Includes an inscription added in 1859 by Han Taihua.",
        "Inscription on the reverse by Wang Ren, dated 1100.",
        "Purchased in Beijing in 1923.",
        "The temple was erected in 495 at Dengfeng, Henan.",
        "The inscription praises Cao Quan, who was born in Dunhuang, Gansu.",
        "The stone was broken in 1555.",
        "Calligraphy in the style of Wang Xizhi.",
        "Calligraphy by the son of Wang Xizhi.",
        "Calligraphy by Li Mou.",
        "Calligraphy by Gao Changshi 高常侍.",
        "Calligraphy by Wang Shangshu 王尚書.",
        "Dedicated by the Yongtai princess.",
        "Erected by Qufu citizens.",
        "Erected by his son, Longmen.",
        "Not a forgery.",
        "A recarving of this stele stands in Xi'an.",
        "Some characters were recut in the Qing.",
        "The top of the stone is lost.",
        "The stone was lost and rediscovered in 1786.",
        "Facsimile of a Song rubbing.",
        "In 4 volumes.",
        "Tang Yin.",
    ],
)
def test_what_is_said_of_something_else_is_not_published(text):
    assert not published(text)


@pytest.mark.parametrize(
    "text",
    [
        "Epitaph of Wang Ren (488-517), from Taiyuan, Shanxi.",
        "Epitaph of Wang Ren, magistrate in Qufu, Shandong, during the Kaiyuan era.",
        "Epitaph of Wang Ren, who died in 520 in Luoyang.",
    ],
)
def test_the_life_of_a_person_neither_dates_nor_places_the_stone(text):
    assert published(text) == {"epitaph", "for Wang Ren"}


@pytest.mark.parametrize(
    "text",
    [
        "Stele commemorating repair of a hall built during the Zhenguan era (627-49).",
        "Stele commemorating the founding of a temple during the Zhenguan era (627-49).",
        "Stele commemorating construction of a hall during the Zhenguan era (627-49) and its repair in 1520.",
        "Stele praising erection of an older stele on Huashan, Shaanxi.",
        "Stele lauding erection of an older stele on Huashan, Shaanxi.",
        "Stele buried at Qufu, Shandong.",
    ],
)
def test_an_older_event_neither_dates_nor_places_the_stone(text):
    assert published(text) == {"stele"}


def test_the_city_that_cast_a_coin_is_no_caster():
    assert published("Knife coin cast by Jimo.") == {"coin"}


@pytest.mark.parametrize(("title", "sponsors"), [("張元祖造像記", {"sponsor 張元祖"}), ("楊元祖造像記", set())])
def test_a_donor_whom_the_title_names_otherwise_is_held_back(title, sponsors):
    assert published("Dedicated by Zhang Yuanzu.", title=title) == sponsors


@pytest.mark.parametrize("whom", ["Lady Sun", "Madame Li", "Wang Ren's mother", "the wife of Wang Ren", "Wang Jun"])
def test_only_a_whole_name_is_the_person_commemorated(whom):
    assert published(f"Epitaph of {whom}.") == {"epitaph"}


@pytest.mark.parametrize(
    ("name", "title"), [("Yan Zhenqing 顏 真 卿 (709-85)", ""), ("Yan Zhenqing (709-785)", "顏真卿書告身")]
)
def test_characters_beside_a_name_or_in_the_title_are_the_name(name, title):
    (claim,) = read_english(f"In the calligraphy of {name}.", TextContext(title, element="summary"))
    assert claim.value.agent == Agent("顏真卿", romanized="Yan Zhenqing", life_dates="709-785")


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Kong Zhou bei", {"stele"}),
        ("Yuan Zhen mu zhi", {"epitaph"}),
        ("Yang Dayan zao xiang ji.", {"image-dedication"}),
        ("Shih Ch'en pei", {"stele"}),
        ("Zhang Qian bei yin", {"stele", "reverse"}),
        ("Liu Bei", set()),
        ("Han bei ji shi", set()),
        ("Couplet in Clerical Script", {"couplet", "clerical"}),
        ("Bell Tower Stele", {"stele"}),
        ("Colophon to the Stele of Cao Quan", set()),
    ],
)
def test_a_title_gives_its_type(title, expected):
    assert published(title, "title") == expected


def test_a_bare_date_in_a_note_on_the_rubbing_is_the_rubbings():
    assert published("Ming dynasty.", "rubbing_note") == {"rubbed 1368-1644"}


WORDS = """Tang Zhenguan Jin Dali Minguo Meiji 0 6 00 632 9999 1st 0th 20th twenty-first century nian yue ri year
month day B.C. ca. between and or to - -- ( ) [ ] " ? . , ; : | the a of in at from by during dated erected recut
forgery lost rubbing original stele epitaph calligraphy composed Wang Xizhi 王羲之 唐 Emperor Shandong Shanxi Qufu
Zhili Japan Museum Mount script kai shu With: possibly early reign dynasty İ ß ǅ ² ٣ 's \u0308 \x00"""


def test_no_text_makes_a_reader_raise():
    chance = random.Random(14)
    for _ in range(1500):
        text = chance.choice((" ", " ", "")).join(chance.choices(WORDS.split(), k=chance.randint(0, 12)))
        read_english(text, TextContext("王羲之碑", element=chance.choice(("note", "summary", "title", "rubbing_note"))))
        for name in english.__all__[:-1]:
            getattr(english, name)(text)
