"""/healthz, for operators and load balancers."""

from fastapi import APIRouter, Request, Response

from tapian.web.context import ContextParameter, served_site

router = APIRouter(tags=["Operators"])


@router.get("/healthz", summary="Say which release is served")
def health(request: Request, context: ContextParameter, response: Response) -> dict[str, str | int | list[str]]:
    """Answers 200 only if the release's store and index can be read.

    The status is `degraded` while a file of the site is broken. Pages are still served, from the last good one.
    """
    release = context.release
    release.store.query("ASK { ?s ?p ?o }")
    release.index.execute("SELECT 1 FROM item LIMIT 1").fetchall()
    response.headers["Cache-Control"] = "no-store"
    manifest = release.manifest
    broken = served_site(request).broken_files(release)
    state: dict[str, str | list[str]] = {"status": "degraded", "broken": broken} if broken else {"status": "ok"}
    return {**state, "release": manifest.number, "published": manifest.time, "records": manifest.records}
