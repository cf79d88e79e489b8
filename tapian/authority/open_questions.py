"""Keeps the pairs that a match left to a curator, until the review sheet asks for them."""

import json
from collections.abc import Iterator

from tapian import definitions
from tapian.authority.added import FOLDER, is_added
from tapian.authority.rulings import curators_rulings
from tapian.errors import TapianError
from tapian.matching.pairing import Pairing
from tapian.site.site import Site
from tapian.storage.transaction import Transaction

_FILE = f"{FOLDER}/suggestions.json"


def keep_suggestions(site: Site, suggestions: list[Pairing]) -> None:
    file, content = site.folder / _FILE, json.dumps(suggestions, ensure_ascii=False).encode()
    if file.parent.is_dir() and not (file.is_file() and file.read_bytes() == content):
        file.with_suffix(".part").write_bytes(content)
        file.with_suffix(".part").replace(file)


def open_suggestions(site: Site, transaction: Transaction) -> Iterator[Pairing]:
    """Those that nobody has decided since, with their reasons in words."""
    file = site.folder / _FILE
    try:
        pairs = [Pairing(*row) for row in json.loads(file.read_bytes())] if file.is_file() else []
    except (ValueError, TypeError):
        raise TapianError("{file}: damaged; `tapian match` writes it again", file=file) from None
    words = {side: definitions.merged_table("service/report/matching.toml", side) for side in ("for", "against")}
    rulings = curators_rulings(transaction)
    added = {name for name in {pair.authority for pair in pairs} if is_added(site, name)}
    for pair in pairs:
        decided = any(
            (ruling.verdict and uri == pair.object) or (ruling.verdict, ruling.authority) == ("same", pair.authority)
            for uri, ruling in rulings[transaction.canonical(pair.subject)].items()
        )
        if pair.authority in added and not decided and transaction.is_minted(pair.subject):
            yield pair._replace(
                agreeing=tuple(words["for"][point] for point in pair.agreeing),
                against=tuple(words["against"][point] for point in pair.against),
            )
