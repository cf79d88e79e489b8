"""Fills a template from service/templates/ in the visitor's language."""

import traceback
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from tapian import definitions
from tapian.web.context import context_of, served_site
from tapian.web.pages.static import static_path
from tapian.web.pages.wording import COOKIE, PARAMETER, chosen_language, wording_for, wordings

_YEAR_S = 365 * 24 * 3600


@definitions.cached
def environment() -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader([root / "service/templates" for root in definitions.roots()]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.filters["number"] = "{:,}".format
    made.filters["sentence"] = lambda text: text[:1].upper() + text[1:]
    return made


def _filled(request: Request, template: str, values: dict[str, Any]) -> str:
    """Where a site's template fails on values that no check could foresee, ours takes its place."""
    try:
        return environment().get_template(template).render(values)
    except Exception as error:
        own = [file for file in definitions.files("service/templates/**/*") if definitions.is_local(file)]
        if not own:
            raise
        with definitions.using(None):
            ours = environment().get_template(template)
        html = ours.render(values)
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename) in own]
        file, line = (frames[-1].filename, f" (at line {frames[-1].lineno})") if frames else (own[0].parent, "")
        served_site(request).note_page_fault(f"{file}: {error}{line}")
        return html


def page(request: Request, template: str, /, **values: Any) -> Response:
    """Every template also gets `t` (the wording), `href`, `static`, `settings`, `site_title` and `languages`."""
    context, words = context_of(request), wording_for(request)
    others = [pair for pair in request.query_params.multi_items() if pair[0] != PARAMETER]
    values |= {
        "t": words,
        "href": context.href,
        "static": lambda name: context.href(static_path(name)),
        "settings": context.settings,
        "manifest": context.release.manifest,
        "site_title": context.settings.title or words("site.title"),
        "languages": [(each, "?" + urlencode([*others, (PARAMETER, each.language)])) for each in wordings().values()],
    }
    html = _filled(request, template, values)
    response = HTMLResponse(html, headers={"Content-Language": words.language, "Vary": "Accept-Language, Cookie"})
    if chosen_language(request):
        response.set_cookie(COOKIE, words.language, _YEAR_S, path=context.prefix or "/", httponly=True)
    return response
