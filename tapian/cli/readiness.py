"""Tells whoever runs a site what will stop its harvesters, and how to mend it."""

from tapian.cli.arguments import flag_for
from tapian.cli.console import say
from tapian.harvest.readiness import NEEDS, missing, shortfalls
from tapian.site.files import SETTINGS
from tapian.site.site import Site
from tapian.translation import Message


def say_shortfalls(site: Site, *, scratch: bool = False) -> None:
    if not (sentences := shortfalls(site.settings)):
        return
    for sentence in sentences:
        say(sentence, "yellow")
    if scratch:
        flags = dict.fromkeys(flag_for(name) for outlet in NEEDS for name in missing(site.settings, outlet))
        say(Message("A site of your own can have them: `tapian init` takes {names}.", names=", ".join(flags)))
    else:
        then = Message(", then run `tapian rebuild`") if site.is_published() else ""
        say(
            Message(
                "Only aggregators need these. Set them in {settings}{then}.", settings=site.folder / SETTINGS, then=then
            )
        )
