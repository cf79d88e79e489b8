import pytest

from tapian.chinese.losses import parse_loss, read_loss


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("佚", None),
        ("洛陽出土，誌石久佚", None),
        ("原在開封今已佚", None),
        ("下落不明", None),
        ("原石不存，翻刻之石現藏西安", None),
        ("Lost", None),
        ("原石宋時已佚", None),
        ("文革期間被毀", None),
        ("原在杭州，咸豐十年毀於兵燹", 1860),
        ("碑毀於明嘉靖三十四年地震", 1555),
        ("1966年，被砸毀", 1966),
    ],
)
def test_a_loss_has_the_year_that_is_stated_for_it(text, year):
    loss = parse_loss(text)
    assert (loss.date and loss.date.start_year) == year


@pytest.mark.parametrize(
    "text",
    [
        "存",
        "殘",
        "未毀",
        "佚名",
        "下半已佚",
        "蓋今佚",
        "原拓已佚",
        "原在開元寺，寺已毀",
        "原在開元寺（已毀）",
        "疑已佚",
        "已毀？",
        "元末佚，清乾隆間復出",
        "碑已毀，殘石現藏縣博物館",
    ],
)
def test_damage_doubt_and_the_loss_of_something_else_are_no_loss_of_the_stone(text):
    assert parse_loss(text) is None


def test_a_clause_says_whether_it_is_surely_about_the_stone_and_whether_it_is_in_doubt():
    found = [read_loss(clause)[1:] for clause in ("碑已毀", "久佚", "已毀", "傳石已毀")]
    assert found == [(True, False), (True, False), (False, False), (True, True)]
