"""/healthz, for operators and load balancers."""

from fastapi import APIRouter, Response

from tapian.web.context import ContextParameter

router = APIRouter(tags=["Operators"])


@router.get("/healthz", summary="Say which release is served")
def health(context: ContextParameter, response: Response) -> dict[str, str | int]:
    """Answers 200 only if the release's store and index can be read."""
    release = context.release
    release.store.query("ASK { ?s ?p ?o }")
    release.index.execute("SELECT 1 FROM item LIMIT 1").fetchall()
    response.headers["Cache-Control"] = "no-store"
    manifest = release.manifest
    return {"status": "ok", "release": manifest.number, "published": manifest.time, "records": manifest.records}
