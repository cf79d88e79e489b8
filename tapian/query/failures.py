"""The ways in which a query can fail, each with its HTTP status and its words in English and Chinese."""

from dataclasses import dataclass

from tapian.errors import TapianError


@dataclass(frozen=True, slots=True)
class Failure:
    """The two texts are templates for the details of a `QueryError`."""

    status: int
    en: str
    zh: str


class QueryError(TapianError):
    """A query got no answer. ``str()`` says why in English; `details` has such things as `line` and `column`."""

    def __init__(self, failure: Failure, **details: object) -> None:
        super().__init__(failure)
        self.failure = failure
        self.details = details

    def __str__(self) -> str:
        return self.message("en")

    def message(self, language: str) -> str:
        template = self.failure.zh if language.startswith("zh") else self.failure.en
        return template.format(**self.details)


def _syntax(en: str, zh: str) -> Failure:
    return Failure(
        400,
        "Syntax error at line {line}, column {column}: " + en,
        "第 {line} 行第 {column} 列有语法错误：" + zh,
    )


UNEXPECTED_TEXT = _syntax("did not expect {found}", "此处不应出现 {found}")
UNEXPECTED_END = _syntax(
    "the query ends too soon. Is a bracket or a quote left open?", "查询不完整，请检查括号和引号。"
)
UNKNOWN_PREFIX = _syntax("the prefix {prefix}: is not declared.", "前缀 {prefix}: 未声明。")
BAD_GROUP = _syntax(
    "the group that ends here breaks a rule. Does BIND assign a variable that is already in use?",
    "在此结束的图模式不合规则。请检查 BIND 是否给已使用的变量赋值。",
)
BROKEN_RULE = _syntax("{rule}.", "{rule}。")
NOT_UTF8 = Failure(400, "The query is not valid UTF-8.", "查询不是有效的 UTF-8 文本。")
BAD_GRAPH_NAME = Failure(400, "The graph name {name!r} is not an absolute IRI.", "图名 {name!r} 不是绝对 IRI。")
UNSUPPORTED = Failure(400, "The query cannot be run: {reason}.", "无法执行查询：{reason}。")
UPDATE = Failure(403, "Updates are refused: the data is read-only.", "数据只读，不接受更新操作。")
SERVICE = Failure(
    403,
    "SERVICE is refused: queries here never call another server. Federate from your own client.",
    "不接受 SERVICE：本站的查询不访问其他服务器。请在自己的客户端进行联邦查询。",
)
NOT_ACCEPTABLE = Failure(
    406,
    "This answer cannot be sent in a format that you accept. Ask for one of: {offered}.",
    "无法以所要求的格式返回结果。可用格式：{offered}。",
)
NOT_FOR_XML = Failure(
    406,
    "XML cannot hold a character or a property name in this answer. Ask for another format.",
    "结果中有 XML 无法表示的字符或属性名，请改用其他格式。",
)
TOO_LONG = Failure(
    413,
    "The query is longer than the limit of {limit} characters. Send it in parts.",
    "查询超过 {limit} 个字符的上限，请分批查询。",
)
RESULT_TOO_BIG = Failure(
    422,
    "The result is larger than the limit of {limit} MB. Page through it with LIMIT and OFFSET, or use a dump.",
    "结果超过 {limit} MB 的上限。请用 LIMIT 和 OFFSET 分页，或下载完整数据。",
)
OUT_OF_MEMORY = Failure(
    422,
    "The query needed more than the memory limit of {limit} MB. Look for patterns that share no variable.",
    "查询所需内存超过 {limit} MB 的上限。请检查是否有不含共同变量的模式。",
)
CRASHED = Failure(
    422,
    "The query crashed the engine. Nest it less deeply, or write a long chain of UNION as VALUES.",
    "查询导致引擎崩溃。请减少嵌套层数，或将过长的 UNION 改写为 VALUES。",
)
UNAVAILABLE = Failure(
    500,
    "The query engine or its data is out of order. The server's log has the cause.",
    "查询引擎或其数据出现故障，原因见服务器日志。",
)
BUSY = Failure(503, "Too many queries are waiting. Try again shortly.", "等待中的查询过多，请稍后重试。")
TIMED_OUT = Failure(
    504,
    "The query ran past the time limit of {limit:g} s. Narrow it, or add a LIMIT.",
    "查询超过 {limit:g} 秒的时限。请缩小范围，或加上 LIMIT。",
)
