"""The ways in which a query can fail, each with its HTTP status and its words."""

from dataclasses import dataclass

from tapian.errors import TapianError
from tapian.translation import ENGLISH, Message, language_of, translate


@dataclass(frozen=True, slots=True)
class Failure:
    """The words are a template for the details of a `QueryError`."""

    status: int
    words: Message


class QueryError(TapianError):
    """A query got no answer. ``str()`` says why in English; `details` has such things as `line` and `column`."""

    def __init__(self, failure: Failure, **details: object) -> None:
        super().__init__(failure)
        self.failure = failure
        self.details = details

    def __str__(self) -> str:
        return self.failure.words.format(**self.details)

    def message(self, language: str) -> str:
        return translate(self, language_of(language) or ENGLISH)


def _syntax(fault: Message) -> Failure:
    return Failure(400, Message("Syntax error at line {line}, column {column}: ") + fault)


UNEXPECTED_TEXT = _syntax(Message("did not expect {found}"))
UNEXPECTED_END = _syntax(Message("the query ends too soon. Is a bracket or a quote left open?"))
UNKNOWN_PREFIX = _syntax(Message("the prefix {prefix}: is not declared."))
BAD_GROUP = _syntax(
    Message("the group that ends here breaks a rule. Does BIND assign a variable that is already in use?")
)
BROKEN_RULE = _syntax(Message("{rule}."))
NOT_UTF8 = Failure(400, Message("The query is not valid UTF-8."))
BAD_GRAPH_NAME = Failure(400, Message("The graph name {name!r} is not an absolute IRI."))
UNSUPPORTED = Failure(400, Message("The query cannot be run: {reason}."))
UPDATE = Failure(403, Message("Updates are refused: the data is read-only."))
SERVICE = Failure(
    403, Message("SERVICE is refused: queries here never call another server. Federate from your own client.")
)
NOT_ACCEPTABLE = Failure(
    406, Message("This answer cannot be sent in a format that you accept. Ask for one of: {offered}.")
)
NOT_FOR_XML = Failure(
    406, Message("XML cannot hold a character or a property name in this answer. Ask for another format.")
)
TOO_LONG = Failure(413, Message("The query is longer than the limit of {limit} characters. Send it in parts."))
RESULT_TOO_BIG = Failure(
    422,
    Message("The result is larger than the limit of {limit} MB. Page through it with LIMIT and OFFSET, or use a dump."),
)
OUT_OF_MEMORY = Failure(
    422, Message("The query needed more than the memory limit of {limit} MB. Look for patterns that share no variable.")
)
CRASHED = Failure(
    422, Message("The query crashed the engine. Nest it less deeply, or write a long chain of UNION as VALUES.")
)
UNAVAILABLE = Failure(500, Message("The query engine or its data is out of order. The server's log has the cause."))
BUSY = Failure(503, Message("Too many queries are waiting. Try again shortly."))
TIMED_OUT = Failure(504, Message("The query ran past the time limit of {limit:g} s. Narrow it, or add a LIMIT."))
