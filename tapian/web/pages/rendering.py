"""Fills a template from service/templates/ in the visitor's language."""

from typing import Any
from urllib.parse import urlencode

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from tapian import definitions
from tapian.web.context import context_of
from tapian.web.pages.static import static_path
from tapian.web.pages.wording import COOKIE, PARAMETER, chosen_language, wording_for, wordings

_YEAR_S = 365 * 24 * 3600


@definitions.cached
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([root / "service/templates" for root in definitions.roots()]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["number"] = "{:,}".format
    environment.filters["sentence"] = lambda text: text[:1].upper() + text[1:]
    return environment


def page(request: Request, template: str, /, **values: Any) -> Response:
    """Every template also gets `t` (the wording), `href`, `static`, `settings`, `site_title` and `languages`."""
    context, words = context_of(request), wording_for(request)
    others = [pair for pair in request.query_params.multi_items() if pair[0] != PARAMETER]
    html = (
        _environment()
        .get_template(template)
        .render(
            t=words,
            href=context.href,
            static=lambda name: context.href(static_path(name)),
            settings=context.settings,
            manifest=context.release.manifest,
            site_title=context.settings.title or words("site.title"),
            languages=[(each, "?" + urlencode([*others, (PARAMETER, each.language)])) for each in wordings().values()],
            **values,
        )
    )
    response = HTMLResponse(html, headers={"Content-Language": words.language, "Vary": "Accept-Language, Cookie"})
    if chosen_language(request):
        response.set_cookie(COOKIE, words.language, _YEAR_S, path=context.prefix or "/", httponly=True)
    return response
