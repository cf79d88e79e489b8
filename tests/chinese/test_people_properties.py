"""What holds for any text, in the parsers of people, provenance, citations, contents and relations."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.responsibility import PARSERS
from tapian.chinese.provenance import split_price
from tapian.chinese.responsibility import (
    contribution_from_parts,
    is_full_name,
    parse_commemorated,
    parse_responsibility,
    read_extras,
)
from tapian.model.claims import TextContext
from tests.chinese.steps import count_calls

WORDS = """
    王 羲之 李邕 藤原 唐 清釋 沙門 太宗 撰 書 正書 並 集 刻 立 文 等 傳 佚名 無姓名 碑陰 者 氏 字 □ &KR0738;
    與 合拓 據 翻刻 附刻 於 碑 記 之一 鈐印 藏 跋 曾歸 購 贈 價 元 15 三 年 卷 標識 合刻 D3 http://a a
    元和 九 三月 蒙古字 國書 下層 篆 諱 妻 帖 收入 （一） 第一卷
    （ ） [ ] 《 》 “ ” ； ， 、 。 ： / · ・ ? ①
"""
texts = st.lists(st.sampled_from([*WORDS.split(), " ", "\n"]) | st.characters(), max_size=20).map("".join)


@pytest.mark.parametrize("name", PARSERS)
@given(text=texts)
def test_no_text_raises(name, text):
    assert PARSERS[name](text) is not None


@given(text=texts)
def test_what_is_read_beside_the_makers_quotes_the_text(text):
    assert all(claim.words in text for claim in read_extras(text, TextContext()).values)


@given(text=texts)
def test_the_person_commemorated_has_a_full_name(text):
    assert all(is_full_name(agent.name) for agent in parse_commemorated(text))


@given(name=texts, note=texts, role=texts)
def test_no_parts_give_an_agent_without_a_name(name, note, role):
    assert all(found.agent.name for found in contribution_from_parts(name, note, role).values if found.agent)


@given(text=texts)
def test_a_name_is_made_only_of_the_texts_own_characters(text):
    for found in parse_responsibility(text).values:
        assert found.agent is None or set(found.agent.name) <= set(text)


@given(text=texts)
def test_splitting_off_a_price_loses_no_letter_or_digit(text):
    kept = "".join(split_price(text))
    assert sorted(filter(str.isalnum, kept)) == sorted(filter(str.isalnum, text))


@pytest.mark.parametrize("name", PARSERS)
@pytest.mark.parametrize("unit", ["書", "王明撰", "王明、", "（", "（唐）", "與曹全碑", "鈐“印”", "1，", "曹全碑·"])
def test_the_number_of_steps_grows_no_faster_than_the_text(name, unit):
    PARSERS[name](unit * 119)
    short, long = (count_calls(PARSERS[name], unit * times) for times in (120, 480))
    assert long < 5 * short + 500
