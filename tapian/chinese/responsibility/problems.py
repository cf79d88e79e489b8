"""What can be wrong with a statement of responsibility."""

from tapian.model.findings import Bilingual, Problem, Severity

UNREAD = Problem(
    "responsibility-unread",
    Severity.WARNING,
    Bilingual("These words could not be read as a name and a role.", "这段文字未能识别为责任者名称和责任方式。"),
    Bilingual(
        "Write it as （唐）李邕撰；（唐）徐浩書, and move any remark to a note.",
        "请按“（唐）李邕撰；（唐）徐浩书”的形式著录，说明文字移入附注。",
    ),
)
AMBIGUOUS = Problem(
    "responsibility-ambiguous",
    Severity.WARNING,
    Bilingual(
        "It is not certain where the name ends, so no person was made of it.",
        "无法确定名称到何处为止，因此未生成责任者。",
    ),
    Bilingual(
        "Put the role in brackets after the name: 王玉書（刻）.", "请将责任方式括注于名称之后，如“王玉书（刻）”。"
    ),
)
INCOMPLETE_NAME = Problem(
    "name-incomplete",
    Severity.INFO,
    Bilingual("The name is incomplete, so no person was made of it.", "姓名不全，因此未生成责任者。"),
    Bilingual(
        "If the rest is known, supply it in square brackets: 王[羲之].", "如可考，请用方括号补全，如“王[羲之]”。"
    ),
)
UNKNOWN_ROLE = Problem(
    "role-unknown",
    Severity.INFO,
    Bilingual("The role is not in the vocabulary. It is published as text.", "词表中没有这种责任方式，仅按原文发布。"),
    Bilingual(
        "Use a word from vocab/role.ttl, or add this one there as a synonym.",
        "请改用 vocab/role.ttl 中的词，或将此词作为同义词加入。",
    ),
)
