"""The elements and qualifiers of the rubbing metadata rules (CDLS-S05-018), by the names that crosswalks use."""

from enum import StrEnum, auto


class TitleKind(StrEnum):
    """题名 and its qualifiers."""

    TITLE = auto()  # 正题名
    SUBTITLE = auto()  # 说明题名文字
    OPENING_TITLE = auto()  # 首题
    HEAD_TITLE = auto()  # 额题
    REVERSE_OPENING_TITLE = auto()  # 阴首题
    REVERSE_HEAD_TITLE = auto()  # 阴额题
    LID_TITLE = auto()  # 盖题
    MIDDLE_TITLE = auto()  # 中题
    CLOSING_TITLE = auto()  # 尾题
    ALTERNATIVE_TITLE = auto()  # 别名
    OTHER_TITLE = auto()  # 其他题名
    UNIFORM_TITLE = auto()  # 统一题名
    PARALLEL_TITLE = auto()  # 并列正题名
    COVER_TITLE = auto()  # 封面题名, 签题
    JOINT_TITLE = auto()  # one of the works that a joint title (合订题名) names


class Element(StrEnum):
    """The elements whose text is published as written, beside whatever is parsed from it."""

    RESPONSIBILITY = auto()  # 责任者
    DATE = auto()  # 金石年代
    LOCATION = auto()  # 金石所在地
    ERECTED_AT = auto()  # 金石刻立地点
    UNEARTHED_AT = auto()  # 金石出土地点
    KEPT_AT = auto()  # 金石收藏地点
    RESOURCE_TYPE = auto()  # 资源类型
    EDITION = auto()  # 版刻与版本
    CARVING = auto()  # 版刻
    CARVING_NOTE = auto()  # 版刻说明
    IMPRESSION = auto()  # 版本
    IMPRESSION_NOTE = auto()  # 版本说明
    FACSIMILE_EDITION = auto()  # 影印版本
    FACSIMILE_NOTE = auto()  # 影印版本说明
    MATERIAL = auto()  # 金石材质
    ARTIFACT_TYPE = auto()  # 金石类型
    LANGUAGE = auto()  # 语种
    CALLIGRAPHY = auto()  # 书法特征
    SCRIPT = auto()  # 书体
    WRITING_FEATURE = auto()  # 书写特征
    LAYOUT = auto()  # 铭文行款
    CHARACTER_COUNT = auto()  # 字数
    PHYSICAL_DESCRIPTION = auto()  # 载体形态
    FORM = auto()  # 保存形式
    MOUNTING = auto()  # 托裱装订
    EXTENT = auto()  # 数量
    SIZE = auto()  # 尺寸
    ACCOMPANYING_MATERIAL = auto()  # 附件
    PROVENANCE = auto()  # 收藏历史
    ACQUISITION = auto()  # 获得方式, without the price
    COLLECTORS = auto()  # 收藏与跋印
    NOTE = auto()  # 附注
    ARTIFACT_NOTE = auto()  # 金石附注
    RUBBING_NOTE = auto()  # 拓片附注
    SERIES = auto()  # 丛编
    CONTENTS = auto()  # 子目
    SUMMARY = auto()  # 提要
    TRANSCRIPTION = auto()  # 录文
    CITATIONS = auto()  # 著录文献
    KEYWORDS = auto()  # 关键词
    COVERAGE = auto()  # 时空范围
    COVERED_PLACE = auto()  # 地点
    COVERED_TIME = auto()  # 时代
    RELATED_RESOURCE = auto()  # 相关资源
    RIGHTS = auto()  # 权限
    HOLDER = auto()  # 馆藏信息
    SHELFMARK = auto()  # 典藏号

    # What MARC records and museums' exports carry beyond the rules
    ACCESSION_NUMBER = auto()  # 登录号
    OTHER_IDENTIFIER = auto()  # 源记录标识号
    ISBN = auto()
    IMPRINT = auto()  # 出版发行
    CONSERVATION_NOTE = auto()  # 保护操作附注
    UNENCODED_CHARACTERS = auto()  # 系统外字附注
    CARTOGRAPHIC_DATA = auto()  # 数学数据: scale, projection and coordinates in words
    CREDIT = auto()  # a museum's credit line


class Relation(StrEnum):
    """相关资源 and its qualifiers, as seen from the record that states the link."""

    CARVED_WITH = auto()  # 合刻
    APPENDED_TO = auto()  # 附刻
    HAS_APPENDIX = auto()
    RUBBED_WITH = auto()  # 合拓
    MOUNTED_WITH = auto()  # 合裱
    BOUND_WITH = auto()  # 合订
    PART_OF = auto()  # 丛编
    HAS_PART = auto()  # 子目
    RECUT_FROM = auto()  # 翻刻底本
    RECUT_AS = auto()
    FACSIMILE_OF = auto()  # 影印底本
    HAS_FACSIMILE = auto()
    RELATED_RUBBING = auto()  # 相关拓片
    RELATED_DOCUMENT = auto()  # 相关文献
