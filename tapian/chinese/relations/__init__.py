"""Relations between rubbings (相关资源), as notes, relation columns and joint titles state them."""

from tapian.chinese.relations.columns import parse_targets
from tapian.chinese.relations.notes import find_relations
from tapian.chinese.relations.titles import split_joint_title

__all__ = ["find_relations", "parse_targets", "split_joint_title"]
