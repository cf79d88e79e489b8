"""An argument parser whose help and errors are in the language that is being spoken."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from tapian.cli.language import preferred_language, shown, spoken
from tapian.cli.widths import width, wrapped
from tapian.translation import Message, catalogue, language_of, languages

# What argparse itself says about commands like ours, in Python 3.11 and later.
ARGPARSE_WORDS = (
    "usage: ",
    "positional arguments",
    "options",
    "show this help message and exit",
    "%(heading)s:",
    "%(prog)s: error: %(message)s\n",
    "argument %(argument_name)s: %(message)s",
    "the following arguments are required: %s",
    "unrecognized arguments: %s",
    "expected one argument",
    "expected at least one argument",
    "ignored explicit argument %r",
    "not allowed with argument %s",
    "ambiguous option: %(option)s could match %(matches)s",
    "invalid choice: %(value)r (choose from %(choices)s)",
    "invalid choice: %(value)r, maybe you meant %(closest)r? (choose from %(choices)s)",
)


SENTENCE = "{summary}."


def looked_up(english: str) -> str:
    """Unlike a Message, this reads no other language's catalogue, which keeps help quick."""
    return catalogue(spoken()).get(("", english), english)


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse asks gettext for its words, and has no other way to be given ours."""
    module = vars(argparse)
    original, module["_"] = module["_"], looked_up
    try:
        yield
    finally:
        module["_"] = original


def sentence(summary: str) -> str:
    """A command's line in the list of commands, as the opening of its own help."""
    text = looked_up(SENTENCE).format(summary=looked_up(summary))
    return text[0].upper() + text[1:]


class _Formatter(argparse.HelpFormatter):
    def _get_help_string(self, action: argparse.Action) -> str:
        return looked_up(action.help or "")

    def _split_lines(self, text: str, width: int) -> list[str]:
        return wrapped(text, width)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in wrapped(looked_up(text), width - len(indent)))

    def _format_usage(
        self, usage: str | None, actions: Iterable[argparse.Action], groups: Iterable[Any], prefix: str | None
    ) -> str:
        """argparse aligns by the length of the prefix, so it is given a stand-in as long as ours is wide."""
        prefix = looked_up("usage: ") if prefix is None else prefix
        stand_in = "_" * width(prefix)
        return super()._format_usage(usage, actions, groups, stand_in).replace(stand_in, prefix, 1)


def _language(tag: str) -> str:
    if language := language_of(tag):
        return language
    refusal = Message("must be one of {names}, not {tag!r}", names=", ".join(languages()), tag=tag)
    raise argparse.ArgumentTypeError(shown(refusal))


class Parser(argparse.ArgumentParser):
    """Its help is written in English, and looked up when it is shown. It takes --lang, and so does each subcommand."""

    def __init__(self, **options: Any) -> None:
        super().__init__(formatter_class=_Formatter, **options)
        self.add_argument(
            "--lang",
            type=_language,
            metavar="LANG",
            help="the language of messages: en, zh-hans or zh-hant (default: TAPIAN_LANG, else the system's)",
        )


def chosen_language(words: Sequence[str]) -> str:
    """Read before the other arguments, since their help and their errors are in it."""
    early = argparse.ArgumentParser(add_help=False)
    early.add_argument("--lang", nargs="?")
    return language_of(early.parse_known_args(words)[0].lang or "") or preferred_language()
