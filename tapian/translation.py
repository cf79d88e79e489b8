"""What Tapian says to people, in every language that has a catalogue in translations/.

A message is written in English where it is used. It stays English until it is shown, so nothing that is stored or
published depends on a language, and a worker process need not know which one was chosen.
"""

import functools
import json
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Self

CATALOGUES = Path(__file__).with_name("translations")
ENGLISH, SIMPLIFIED, TRADITIONAL = "en", "zh-hans", "zh-hant"

Catalogue = dict[tuple[str, str], str]  # translations, by their context and their English

_QUOTED = r'((?:".*"\s*)+)'
_ENTRY = re.compile(rf"^(#,.*fuzzy.*\n(?:#.*\n)*)?(?:msgctxt {_QUOTED})?msgid {_QUOTED}msgstr {_QUOTED}", re.MULTILINE)
_COUNTED = re.compile(r"(\{(\w+)[^{}]*\}[^{}]*)\(s\)")


def _unquoted(lines: str) -> str:
    text = "".join([line.strip()[1:-1] for line in lines.split("\n")])
    return str(json.loads(f'"{text}"')) if "\\" in text else text


def read_catalogue(file: Path) -> Catalogue:
    """The finished entries of a gettext PO file. Reading it here takes a few milliseconds, and spares compiling it."""
    entries = _ENTRY.findall(file.read_text(encoding="utf-8-sig"))
    return {
        (context and _unquoted(context), _unquoted(english)): text
        for fuzzy, context, english, translated in entries
        if not fuzzy and english.strip() != '""' and (text := _unquoted(translated))
    }


@functools.cache
def languages() -> tuple[str, ...]:
    return ENGLISH, *sorted(file.stem for file in CATALOGUES.glob("*.po"))


@functools.cache
def catalogue(language: str) -> Catalogue:
    return read_catalogue(CATALOGUES / f"{language}.po") if language in languages()[1:] else {}


def language_of(tag: str) -> str | None:
    """Our language for a tag or a locale's name, such as zh-Hant or zh_TW.UTF-8."""
    primary, *rest = re.split("[-_.@]", tag.strip().lower())
    if primary == "zh":
        return TRADITIONAL if "hans" not in rest and {"hant", "tw", "hk", "mo"} & {*rest} else SIMPLIFIED
    return next((name for name in ("-".join([primary, *rest[:1]]), primary) if name in languages()), None)


def translate(text: object, language: str) -> str:
    """A message, or the message of an error or a location, in one language. Any other text is left as it is."""
    said = str(text)
    return said.texts.get(language, said.texts[ENGLISH]) if isinstance(said, Message) else said


class Message(str):
    """An English text that carries its translations: ``Message("{file}: lacks {count:,} row(s)", file=…, count=…)``.

    `(s)` follows the number before it. A value may be a message too. `+` and `format` keep the translations; an
    f-string and the other methods of `str` give plain English.
    """

    texts: Mapping[str, str]

    def __new__(cls, english: str, /, **values: object) -> Self:
        message = cls.in_context("", english)
        return message.format(**values) if values else message

    @classmethod
    def of(cls, texts: Mapping[str, str]) -> Self:
        """A message whose translations are at hand, by language."""
        message = str.__new__(cls, texts[ENGLISH])
        message.texts = texts
        return message

    @classmethod
    def in_context(cls, context: str, english: str) -> Self:
        """A text of a file in service/. The context, which is its key there, tells like words apart."""
        return cls.of({language: catalogue(language).get((context, english), english) for language in languages()})

    @classmethod
    def in_chinese_too(cls, english: str, chinese: str) -> Self:
        """A site's own words, which come in one kind of Chinese."""
        return cls.of({ENGLISH: english, SIMPLIFIED: chinese, TRADITIONAL: chinese})

    def format(self, **values: object) -> Self:  # type: ignore[override]
        def filled(language: str, template: str) -> str:
            if "(s)" in template:
                template = _COUNTED.sub(lambda found: found[1] + "s" * (values[found[2]] != 1), template)
            return template.format_map({name: _value(value, language) for name, value in values.items()})

        return self.of({language: filled(language, template) for language, template in self.texts.items()})

    def __str__(self) -> str:
        return self  # so that str(error) is still a message

    def __add__(self, other: str) -> "Message":
        return joined([self, other], "")

    def __radd__(self, other: str) -> "Message":
        return joined([other, self], "")

    def __reduce__(self) -> tuple[Any, ...]:
        return Message.of, (self.texts,)


def _value(value: object, language: str) -> object:
    return translate(value, language) if isinstance(str(value), Message) else value


def joined(parts: Iterable[object], separator: str | None = None) -> Message:
    """The parts as one message; by default with the comma of each language between them."""
    texts, between = list(parts), Message(", ") if separator is None else separator
    return Message.of(
        {name: translate(between, name).join(translate(text, name) for text in texts) for name in languages()}
    )


def edited(text: object, edit: Callable[[str], str]) -> Message:
    """A message with the same edit made in each language."""
    return Message.of({language: edit(translate(text, language)) for language in languages()})


def one_line(text: object) -> Message:
    return edited(text, lambda said: " ".join(said.splitlines()))


def in_both(text: object) -> str:
    """English and then Chinese, for a client that does not say which it reads."""
    return f"{translate(text, ENGLISH)} {translate(text, SIMPLIFIED)}"


class MessageError(Exception):
    """An exception that takes the arguments of a `Message`."""

    def __init__(self, *args: object, **values: object) -> None:
        if args and type(args[0]) is str:
            args = (Message(args[0], **values), *args[1:])
        super().__init__(*args)
