"""Tells whoever runs a site what will stop its harvesters, and how to mend it."""

from tapian.cli.arguments import flag_for
from tapian.cli.console import say
from tapian.harvest.readiness import NEEDS, missing, shortfalls
from tapian.site.files import SETTINGS
from tapian.site.site import Site


def say_shortfalls(site: Site, *, scratch: bool = False) -> None:
    if not (sentences := shortfalls(site.settings)):
        return
    for sentence in sentences:
        say(sentence, "yellow")
    if scratch:
        flags = dict.fromkeys(flag_for(name) for outlet in NEEDS for name in missing(site.settings, outlet))
        say(f"A site of your own can have them: `tapian init` takes {', '.join(flags)}.")
    else:
        then = ", then run `tapian rebuild`" if site.is_published() else ""
        say(f"Only aggregators need these. Set them in {site.folder / SETTINGS}{then}.")
