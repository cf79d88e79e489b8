"""Small catalogues for tests, written as a cataloguer would, and ways to ask a site about them."""

import csv
import itertools

import pymarc

from tapian.model.namespaces import PREFIXES

OWN_WORDS = ["title", "note"]  # the origins of values without the register

_names = itertools.count()


def row(number, title, **cells):
    return {"标识符": number, "题名": title, **cells}


def sheet(folder, *rows):
    """A CSV file with a row for each dict."""
    file = folder / f"sheet-{next(_names)}.csv"
    with file.open("w", encoding="utf-8", newline="") as output:
        writer = csv.DictWriter(output, list(dict.fromkeys(header for row in rows for header in row)))
        writer.writeheader()
        writer.writerows(rows)
    return file


def rubbing(number, title, *fields, status="n", level="m", hierarchy=" "):
    """A CNMARC record of a rubbing. A field is its tag and then subfields, as in `461$0R1$v卷一`."""
    record = pymarc.Record(leader=f"00000{status}u{level}{hierarchy}a2200000   450 ", force_utf8=True)
    record.add_field(pymarc.Field("001", data=number))
    for text in sorted([*fields, *([f"200$a{title}$b拓片"] if title else [])]):
        tag, *parts = text.split("$")
        subfields = [pymarc.Subfield(part[0], part[1:]) for part in parts]
        record.add_field(pymarc.Field(tag[:3], subfields=subfields, data=None if parts else tag[3:]))
    return record.as_marc()


def marc(folder, *records):
    file = folder / f"records-{next(_names)}.mrc"
    file.write_bytes(b"".join(records))
    return file


def ask(site, pattern):
    """The values of a graph pattern's variables in order of name, sorted; bare values where there is one variable."""
    with site.release() as release:
        solutions = release.store.query(f"SELECT * {{ {pattern} }}", prefixes=PREFIXES)
        names = sorted(variable.value for variable in solutions.variables)
        rows = sorted(tuple(row[name].value if row[name] else "" for name in names) for row in solutions)
    return [row[0] for row in rows] if len(names) == 1 else rows


def related(site, path):
    """The labels at both ends of a property or a path."""
    return ask(site, f"[ rdfs:label ?a ; {path} [ rdfs:label ?b ] ]")


def uri_of(site, identifier, path="tp:record/^tp:record"):
    """The URI of the thing that a record describes, or of what a path leads to from there."""
    (uri,) = ask(site, f'[ tp:record/dcterms:identifier "{identifier}" ; {path} ?uri ]')
    return uri


def stones(site):
    """The records' identifiers, grouped by inscription."""
    rows = ask(site, "[ tp:rubbingOf ?a ; tp:record/dcterms:identifier ?b ]")
    return sorted([row[1] for row in group] for _, group in itertools.groupby(rows, lambda row: row[0]))


def fate(site, uri):
    """What the service answers for a URI: 303, (301, where to), 410 or 404."""
    with site.release() as release:
        if release.describe(uri):
            return 303
        tombstone = release.tombstone(release.path(uri))
        return 404 if tombstone is None else (301, release.uri(tombstone.successor)) if tombstone.successor else 410


def statements(site):
    """What the release says of the site's own resources."""
    with site.release() as release:
        return set(map(str, own_quads(release)))


def own_quads(release):
    """Found by subject, since most of a small store is the vocabularies."""
    subjects = (row[0] for row in release.store.query("SELECT DISTINCT ?s { ?s ?p ?o }"))
    own = [subject for subject in subjects if subject.value.startswith(release.base_uri)]
    return {quad for subject in own for quad in release.store.quads_for_pattern(subject, None, None)}


def datestamps(site):
    with site.release() as release:
        rows = release.index.execute("SELECT path, time, deleted FROM item JOIN release ON number = modified")
        return {release.uri(path): (time, bool(deleted)) for path, time, deleted in rows}


def codes(report):
    return {problem.code: count for problem, count in report.counts.items()}
