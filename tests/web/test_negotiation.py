import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian.web.http.negotiation import best_language, best_media_type

OFFERS = ["text/turtle", "application/ld+json", "text/html"]


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        (None, "text/turtle"),
        ("", "text/turtle"),
        ("*/*", "text/turtle"),
        ("application/*", "application/ld+json"),
        ("TEXT/HTML", "text/html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle;q=0.5, application/ld+json ; Q=0.6", "application/ld+json"),
        ("*/*, text/html", "text/html"),
        ("application/ld+json, text/turtle", "application/ld+json"),
        ("text/*, text/turtle;q=0", "text/html"),
        ("text/*;q=0, */*", "application/ld+json"),
        ("text/turtle; charset=utf-8", "text/turtle"),
        ('application/ld+json;profile="urn:a,text/html;q=1";q=0.2, text/turtle;q=0.3', "text/turtle"),
        ("image/gif, *; q=.2", "text/turtle"),
        ("text/html;q=nan, text/turtle;q=0.9", "text/html"),
        ("image/png", None),
        ("*/*;q=0", None),
    ],
)
def test_the_best_media_type_follows_weights_and_wildcards(accept, expected):
    assert best_media_type(accept, OFFERS) == expected


def test_the_most_specific_range_gives_the_weight():
    accept = "text/*;q=0.3, text/plain;q=0.7, */*;q=0.5"  # After RFC 9110, section 12.5.1.
    assert best_media_type(accept, ["text/html", "image/jpeg", "text/plain"]) == "text/plain"
    assert best_media_type(accept, ["text/html", "image/jpeg"]) == "image/jpeg"


@pytest.mark.parametrize(
    ("header", "offered", "expected"),
    [
        (None, ["zh", "en"], "zh"),
        ("fr", ["zh", "en"], "zh"),
        ("da, en-gb;q=0.8, en;q=0.7", ["zh", "en"], "en"),
        ("zh-CN,en;q=0.9,zh;q=0.8", ["en", "zh"], "zh"),
        ("en;q=0.2, ZH", ["en", "zh-Hans"], "zh-Hans"),
        ("zh-TW", ["en", "zh-hans", "zh-hant"], "zh-hant"),
        ("zh-CN", ["en", "zh-hant", "zh-hans"], "zh-hans"),
        ("zh-Hans-HK", ["zh-hant", "zh-hans"], "zh-hans"),
        ("zh", ["zh-hant", "zh"], "zh"),
        ("zh;q=0", ["zh-hans", "en"], "en"),
        ("*, zh;q=0.1", ["zh", "en"], "en"),
        ("en, *;q=0", ["zh", "en"], "en"),
    ],
)
def test_the_best_language_is_the_nearest_to_the_first_wish(header, offered, expected):
    assert best_language(header, offered) == expected


@given(st.text(alphabet='tex/hml*;,=q0.1" \\-zh²'))
def test_any_header_gets_an_offer_or_none(header):
    assert best_media_type(header, OFFERS) in [*OFFERS, None]
    assert best_language(header, ["zh", "en"]) in ["zh", "en"]
