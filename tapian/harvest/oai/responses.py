"""Answers the six verbs of OAI-PMH in XML."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tapian.harvest.models import dublin_core, edm, epidoc
from tapian.harvest.models.blocks import XML_DECLARATION, XSI, escape
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.oai import lists
from tapian.harvest.oai.lists import Header, Position
from tapian.harvest.oai.requests import ProtocolError, checked, period
from tapian.harvest.readiness import shortfall
from tapian.rdf.resource import Resource
from tapian.release.reading import Release
from tapian.site.settings import Settings

RECORDS_A_PAGE, HEADERS_A_PAGE = 100, 1000

_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


class _Format(NamedTuple):
    title: str
    schema: str
    namespace: str
    write: Callable[[Resource, Settings], str]
    within: str = "/"  # how the paths of the items that it covers begin


_FORMATS = {
    "oai_dc": _Format("Dublin Core", dublin_core.SCHEMA, dublin_core.NAMESPACE, dublin_core.xml),
    "edm": _Format("EDM", edm.SCHEMA, edm.NAMESPACE, edm.xml),
    "epidoc": _Format("EpiDoc", epidoc.SCHEMA, epidoc.NAMESPACE, epidoc.xml, "/rubbing/"),
}


def _elements(**texts: str) -> str:
    return "".join(f"<{name}>{escape(text)}</{name}>" for name, text in texts.items() if text)


class _Repository:
    def __init__(self, release: Release, settings: Settings, arguments: dict[str, str]) -> None:
        self.release, self.settings, self.arguments = release, settings, arguments
        self.graph = HarvestGraph(release.store, release.base_uri)

    def identify(self) -> str:
        settings, lacking = self.settings, shortfall(self.settings, "OAI-PMH")
        (earliest,) = self.release.index.execute("SELECT min(time) FROM release").fetchone()
        return (f"<!-- {lacking} -->\n" if lacking else "") + _elements(
            repositoryName=settings.title or settings.institution or self.release.base_uri,
            baseURL=self.release.uri("/oai"),
            protocolVersion="2.0",
            adminEmail=settings.contact_email.strip(),
            earliestDatestamp=earliest,
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
            compression="gzip",
        )

    def list_formats(self) -> str:
        path = lists.header(self.release, self.arguments["identifier"]).path if "identifier" in self.arguments else ""
        lines = []
        for prefix, (title, schema, namespace, _, within) in _FORMATS.items():
            if path and not path.startswith(within):
                continue
            lacking = shortfall(self.settings, title)
            content = _elements(metadataPrefix=prefix, schema=schema, metadataNamespace=namespace)
            lines.append(f"<!-- {lacking} -->\n" if lacking else f"<metadataFormat>{content}</metadataFormat>\n")
        return "".join(lines)

    def list_sets(self) -> str:
        if "resumptionToken" in self.arguments:
            raise ProtocolError("badResumptionToken", "The list of sets comes whole.")
        if not (sources := lists.sources(self.release)):
            raise ProtocolError("noSetHierarchy", "The repository is empty.")
        return "".join(f"<set>{_elements(setSpec=spec, setName=name)}</set>\n" for spec, name in sources.items())

    def _format(self, prefix: str) -> _Format:
        if prefix not in _FORMATS:
            raise ProtocolError("cannotDisseminateFormat", "ListMetadataFormats names the formats.")
        if lacking := shortfall(self.settings, _FORMATS[prefix].title):
            raise ProtocolError("cannotDisseminateFormat", lacking)
        return _FORMATS[prefix]

    def _header(self, header: Header) -> str:
        status = ' status="deleted"' if header.deleted else ""
        uri, spec = self.release.uri(header.path), lists.set_spec(header.source)
        return f"<header{status}>{_elements(identifier=uri, datestamp=header.datestamp, setSpec=spec)}</header>\n"

    def _record(self, header: Header, form: _Format) -> str:
        if header.deleted:
            return f"<record>{self._header(header)}</record>\n"
        metadata = form.write(self.graph.resource(self.release.uri(header.path)), self.settings)
        return f"<record>{self._header(header)}<metadata>{metadata}</metadata></record>\n"

    def get_record(self) -> str:
        form = self._format(self.arguments["metadataPrefix"])
        header = lists.header(self.release, self.arguments["identifier"])
        if not header.path.startswith(form.within):
            raise ProtocolError("cannotDisseminateFormat", f"This kind of item is not offered in {form.title}.")
        return self._record(header, form)

    def _position(self) -> Position:
        arguments = self.arguments
        if "resumptionToken" in arguments:
            position = Position.read(arguments["resumptionToken"], self.release)
            try:
                self._format(position.prefix)
            except ProtocolError as error:
                raise ProtocolError("badResumptionToken", str(error)) from None
            return position
        self._format(arguments["metadataPrefix"])
        source = lists.sources(self.release).get(arguments["set"]) if "set" in arguments else ""
        if source is None:
            raise ProtocolError("noRecordsMatch", "There is no such set.")
        return lists.beginning(self.release, arguments["metadataPrefix"], source, *period(arguments))

    def list_items(self) -> str:
        whole, start = self.arguments["verb"] == "ListRecords", self._position()
        form = _FORMATS[start.prefix]
        headers, end = lists.next_page(self.release, start, RECORDS_A_PAGE if whole else HEADERS_A_PAGE, form.within)
        if not headers and start.cursor:
            raise ProtocolError("badResumptionToken", "The rest of the list has changed since `until`; begin again.")
        if not headers:
            raise ProtocolError("noRecordsMatch", "No item has such a datestamp.")
        lines = [self._record(header, form) if whole else self._header(header) for header in headers]
        token = end.token() if end.cursor < end.size else ""
        if token or start.cursor:
            lines.append(
                f'<resumptionToken completeListSize="{max(end.size, end.cursor)}" cursor="{start.cursor}">'
                f"{token}</resumptionToken>\n"
            )
        return "".join(lines)


_ANSWERS = {
    "Identify": _Repository.identify,
    "ListMetadataFormats": _Repository.list_formats,
    "ListSets": _Repository.list_sets,
    "GetRecord": _Repository.get_record,
    "ListIdentifiers": _Repository.list_items,
    "ListRecords": _Repository.list_items,
}


def respond(release: Release, settings: Settings, pairs: Sequence[tuple[str, str]]) -> str:
    """The response to a request's arguments. The protocol's errors are responses too."""
    date = lists.response_date(release)
    arguments: dict[str, str] = {}  # those of a malformed request are not repeated back
    try:
        arguments = checked(pairs)
        verb = arguments["verb"]
        content = f"<{verb}>\n{_ANSWERS[verb](_Repository(release, settings, arguments))}</{verb}>"
    except ProtocolError as error:
        content = f'<error code="{error.code}">{escape(str(error))}</error>'
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in arguments.items())
    return (
        f'{XML_DECLARATION}<OAI-PMH xmlns="{_NAMESPACE}" {XSI} '
        f'xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}OAI-PMH.xsd">\n'
        f"<responseDate>{date}</responseDate>\n"
        f"<request{attributes}>{escape(release.uri('/oai'))}</request>\n{content}\n</OAI-PMH>\n"
    )
