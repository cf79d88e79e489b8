"""An item in simple Dublin Core, where every value is a text."""

from tapian.harvest.models.blocks import XSI, Block, declarations, each, element
from tapian.harvest.models.crosswalks import captioned, fill, kind_labels, table
from tapian.rdf.resource import Resource, Text, Value
from tapian.site.settings import Settings

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"


def _texts(value: Value) -> list[Text]:
    return [value] if isinstance(value, Text) else value.labels or [Text(value.uri)]


def blocks(item: Resource, settings: Settings) -> list[Block]:
    filled = fill(item, table("dublin-core")["elements"])
    filled["description"] = [captioned(value) for value in filled.get("description", [])]
    filled["type"] = [*kind_labels(item), Text("Text" if item.kind == "publication" else "PhysicalObject")]
    if settings.image_rights and (item["tp:image"] or item["tp:iiifManifest"]):
        filled.setdefault("rights", []).append(Text(settings.image_rights))
    properties = []
    for name, values in filled.items():
        texts = dict.fromkeys(Text(*text[:2]) for value in values for text in _texts(value))
        properties += each(f"dc:{name}", texts)
    return [Block(item.uri, "", properties)]


def xml(item: Resource, settings: Settings) -> str:
    (block,) = blocks(item, settings)
    content = "".join(f"  {element(*one)}\n" for one in block.properties)
    return (
        f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" {declarations("dc")} {XSI} '
        f'xsi:schemaLocation="{NAMESPACE} {SCHEMA}">\n{content}</oai_dc:dc>\n'
    )
