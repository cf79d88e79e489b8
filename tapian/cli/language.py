"""Which language the command line speaks."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tapian.translation import ENGLISH, language_of, translate

_LOCALE_VARIABLES = ("LC_ALL", "LC_MESSAGES", "LANG")
_NO_LOCALE = ("C", "POSIX")
_LOCALE_NAME_LENGTH = 85  # Windows' LOCALE_NAME_MAX_LENGTH

_spoken = ContextVar("language", default=ENGLISH)


def _interface_language() -> str:
    """The language of the user's menus on Windows, such as zh-TW. It need not be that of the regional formats."""
    if sys.platform == "win32":
        import ctypes

        kernel, name = ctypes.windll.kernel32, ctypes.create_unicode_buffer(_LOCALE_NAME_LENGTH)
        kernel.LCIDToLocaleName(kernel.GetUserDefaultUILanguage(), name, _LOCALE_NAME_LENGTH, 0)
        return name.value
    return ""


def preferred_language() -> str:
    """The first that we speak of TAPIAN_LANG, LANGUAGE and the locale. As in gettext, the C locale ignores LANGUAGE."""
    locale = next(filter(None, map(os.environ.get, _LOCALE_VARIABLES)), "")
    listed = [] if locale in _NO_LOCALE else os.environ.get("LANGUAGE", "").split(":")
    wishes = [os.environ.get("TAPIAN_LANG", ""), *listed, locale or _interface_language()]
    return next(filter(None, map(language_of, wishes)), ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _spoken.set(language)
    try:
        yield
    finally:
        _spoken.reset(token)


def spoken() -> str:
    return _spoken.get()


def shown(text: object) -> str:
    """A message in the language that is being spoken."""
    return translate(text, spoken())
