import pytest

from tapian.chinese.responsibility import is_full_name


@pytest.mark.parametrize(
    "name",
    ["張遷", "曹全", "元懷", "元顯儁", "司馬昞", "爾朱紹", "张黑女", "董其昌", "吳道子", "刁遵", "爨龍顏", "藤原道長"],
)
def test_a_surname_with_a_given_name_is_a_full_name(name):
    assert is_full_name(name)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "王",
            "歐陽",
            "某",
            "不詳",
            "佚名",
            "王君",
            "李氏",
            "張某",
            "劉□",
            "司馬公",
            "鄭文公",
            "韋府君",
            "崔夫人",
        ),
        *(
            "董美人",
            "張將軍",
            "王三娘",
            "李二郎",
            "孔子",
            "唐李邕",
            "唐太宗",
            "龍門",
            "金剛",
            "蘇州",
            "白馬寺",
            "張遷碑",
        ),
        *("比丘惠感", "王 明", "武德", "任城王"),
    ],
)
def test_an_address_a_rank_a_place_or_a_name_with_more_words_is_not(text):
    assert not is_full_name(text)
