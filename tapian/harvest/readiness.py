"""Which settings each outlet needs. One that is missing is reported; nothing is put in its place."""

from tapian.site.settings import Settings
from tapian.translation import Message

NEEDS = {
    "OAI-PMH": ("contact_email",),
    "EDM": ("institution", "image_rights"),
    "DCAT-AP": ("title", "description", "institution", "licence"),
}
_UNTIL_THEN = {
    "OAI-PMH": Message("Identify fails its schema, and registries will refuse it"),
    "EDM": Message("it is not offered"),
    "DCAT-AP": Message("the dataset's description is incomplete"),
}


def missing(settings: Settings, outlet: str) -> list[str]:
    return [name for name in NEEDS.get(outlet, ()) if not getattr(settings, name).strip()]


def shortfall(settings: Settings, outlet: str) -> str:
    """A sentence that names what an outlet lacks, and what follows; empty if it lacks nothing."""
    names = ", ".join(missing(settings, outlet))
    return (
        Message(
            "{outlet} needs {names} in the site's settings; until then {consequence}.",
            outlet=outlet,
            names=names,
            consequence=_UNTIL_THEN[outlet],
        )
        if names
        else ""
    )


def shortfalls(settings: Settings) -> list[str]:
    return [sentence for outlet in NEEDS if (sentence := shortfall(settings, outlet))]
