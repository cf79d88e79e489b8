"""What a refused or failed request is told: a page for a browser, and a line of text for any other client."""

from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exception_handlers import request_validation_exception_handler
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse
from starlette.exceptions import HTTPException

from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import accept_header
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import wording_for


def explain_errors(app: FastAPI) -> None:
    @app.exception_handler(HTTPException)
    def refused(request: Request, error: HTTPException) -> Response:
        detail = "" if error.detail == HTTPStatus(error.status_code).phrase else str(error.detail)
        headers = dict(error.headers or {})
        if "GET" in headers.get("Allow", "") and "HEAD" not in headers["Allow"]:
            headers["Allow"] += ", HEAD"
        return refusal(request, error.status_code, detail, headers)

    @app.exception_handler(RequestValidationError)
    async def invalid(request: Request, error: RequestValidationError) -> Response:
        if _prefers_page(request):
            return refusal(request, 422, "; ".join(f"{one['loc'][-1]}: {one['msg']}" for one in error.errors()))
        response = await request_validation_exception_handler(request, error)  # as /openapi.json describes it
        response.headers.add_vary_header("Accept")
        return response


def _prefers_page(request: Request) -> bool:
    return best_media_type(accept_header(request), ("text/plain", "text/html")) == "text/html"


def refusal(
    request: Request, status: int, detail: str = "", headers: Mapping[str, str] | None = None, *, kind: str = ""
) -> Response:
    """`kind` names the strings for a refusal that those of its status do not fit."""
    words = wording_for(request)
    kind = kind or (str(status) if words.has(f"error.{status}") else "other")
    if _prefers_page(request):
        response = page(request, "error.html", status=status, kind=kind, detail=detail)
    else:
        lines = filter(None, (f"{status} {words(f'error.{kind}')}", words(f"remedy.{kind}"), detail))
        response = PlainTextResponse("\n".join(lines) + "\n", headers={"Content-Language": words.language})
    response.status_code = status
    response.headers.update({**(headers or {}), "Vary": "Accept, Accept-Language, Cookie"})
    return response
