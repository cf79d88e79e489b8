"""The parts of a date, from dynasty to day. Each joins the current mention, or begins the next if it is out of turn."""

from tapian.chinese.dates.marks import take_detail, take_noise
from tapian.chinese.dates.mentions import DAY, DYNASTY, ERA, MONTH, RULER, YEAR, DateMention, DateScanner, belongs
from tapian.chinese.dates.names import DateName, Era, regimes
from tapian.chinese.dates.senses import COUNTS_A_YEAR
from tapian.chinese.dates.tokens import Months, TextSpan, Token, TokenKind
from tapian.chinese.dynasties import DynastyName, periods


def take_name(scanner: DateScanner, token: Token) -> None:
    name: DateName = token[1]
    following = scanner.tokens[scanner.at + 1]
    if name.dynasty and not (name.eras and _is_era(name.dynasty, following)):
        take_dynasty(scanner, token, name.dynasty)
    elif name.eras and not (name.rulers and _is_ruler(scanner, name, following)):
        take_era(scanner, token, name.eras)
    else:
        mention = scanner.open_for(ERA) or scanner.begin(token)
        mention.rulers, mention.reached, mention.end = name.rulers, RULER, token[3]


def _is_era(name: DynastyName, following: Token) -> bool:
    """明治 is a period unless a year follows, and 大順 an era unless an era follows."""
    return following[0] in COUNTS_A_YEAR or not (name.usual or following[0] is TokenKind.NAME)


def _is_ruler(scanner: DateScanner, name: DateName, following: Token) -> bool:
    if following[0] is TokenKind.NAME and following[1].eras:
        return True
    dynasty = mention.dynasty if (mention := scanner.open_for(ERA)) else None
    return name.shared_title and not (dynasty and any(belongs(era, dynasty.possible) for era in name.eras))


def take_dynasty(scanner: DateScanner, token: Token, name: DynastyName) -> None:
    mention = scanner.current
    if mention and mention.eras and not (mention.dynasty or mention.closed or scanner.ranging):
        alone = scanner.near(1)[0] in (TokenKind.OPEN, TokenKind.CLOSE, TokenKind.STOP)
        if alone and any(belongs(era, name.possible) for era in mention.eras):  # 天平(東魏)2年
            mention.dynasty, mention.end = name, token[3]
            return
    last = scanner.found[-1] if scanner.found else None
    if last and _is_listed_after(scanner, last, name):
        scanner.current, scanner.ranging = last.until or last, True
    mention = scanner.open_for(RULER)
    if mention and mention.dynasty:
        if not mention.phase and (narrower := _narrowed(mention.dynasty, name)):
            name = narrower  # 五代南唐, 晋時代・東晋
        else:
            scanner.ranging = mention.end >= token[2] and _follows(mention.dynasty, name)  # 明末清初
            mention.confirmed |= scanner.ranging and bool(mention.phase)
            mention = None
    mention = mention or scanner.begin(token)
    mention.dynasty, mention.reached, mention.end = name, DYNASTY, token[3]


def _is_listed_after(scanner: DateScanner, last: DateMention, name: DynastyName) -> bool:
    """唐、宋 and 唐或宋 are one span. As two dates, they would file the work under the first."""
    final = last.until or last
    bare = (
        final.reached == DYNASTY and not final.closed and scanner.text[final.end : scanner.near(0)[2]] in ("、", "或")
    )
    alone = scanner.near(1)[0] in (TokenKind.STOP, TokenKind.PAUSE, TokenKind.DURING)
    return (
        bare
        and alone
        and final.dynasty is not None
        and not _narrowed(final.dynasty, name)
        and _follows(final.dynasty, name)
    )


def take_era(scanner: DateScanner, token: Token, eras: tuple[Era, ...]) -> None:
    last = scanner.current
    if last and last.reached == ERA and not (last.has_year or last.closed) and scanner.near(1)[0] is TokenKind.DURING:
        scanner.ranging |= token[2] - last.end <= 1  # 嘉靖、萬曆間
    mention = scanner.open_for(ERA)
    if mention and mention.dynasty and (mention.paused or mention.phase or mention.in_prose):
        dynasties = mention.dynasty.possible
        if not any(belongs(era, dynasties) for era in eras):
            mention = None
    mention = mention or scanner.begin(token)
    mention.eras, mention.reached, mention.end, mention.phase = eras, ERA, token[3], None


def take_year(scanner: DateScanner, token: Token) -> None:
    mention = scanner.open_for(YEAR)
    before = scanner.near(-1)
    opens_clause = scanner.text[before[2]] == "以" and scanner.near(-2)[0] is not TokenKind.NOISE  # ，以四年十月葬
    after_prose = before[0] is TokenKind.NOISE and not opens_clause
    if mention is None or (after_prose and (mention.eras or not mention.confirmed)):
        mention = scanner.begin(token)
        if scanner.previous and not after_prose:
            mention.dynasty, mention.rulers = scanner.previous.dynasty, scanner.previous.rulers
            mention.eras = scanner.previous.eras
    mention.year, mention.reached, mention.end = token[1], YEAR, token[3]


def take_number(scanner: DateScanner, token: Token) -> None:
    """A number without a unit is the part that is due, or the start of a range: 文政5, 正月十八, 三至五月."""
    mention, before = scanner.current, scanner.tokens[scanner.at - 1][0]
    kind = scanner.near(2)[0] if scanner.near(1)[0] is TokenKind.RANGE else None
    if mention and (before is TokenKind.NAME and mention.reached == ERA):
        take_year(scanner, token)
    elif mention and kind is TokenKind.MONTH:
        take_month(scanner, (TokenKind.MONTH, Months(token[1], token[1]), token[2], token[3]))
    elif mention and before is TokenKind.MONTH:
        take_day(scanner, (TokenKind.DAY, (token[1], token[1]), token[2], token[3]))
    elif mention and scanner.ranging and mention.reached == YEAR and mention.eras:
        take_year(scanner, token)
    else:
        take_noise(scanner, token)


def take_relative_year(scanner: DateScanner, token: Token) -> None:
    if mention := scanner.continued(token):
        mention.year_cycle = None
        if mention.year is not None:
            mention.year += token[1]
        if mention.stated:
            mention.stated = TextSpan(mention.stated.start + token[1], mention.stated.end + token[1])
        if not mention.has_year:
            mention.eras, mention.dynasty = (), None


def take_common_era(scanner: DateScanner, token: Token) -> None:
    mention, before = scanner.current, scanner.tokens[scanner.at - 1][0]
    own_event = before in (TokenKind.PAUSE, TokenKind.OPEN, TokenKind.NOISE) and scanner.near(1)[0] is TokenKind.BASIS
    if (
        mention is None
        or mention.stated
        or scanner.ranging
        or (mention.closed and before is not TokenKind.OPEN)
        or (own_event and mention.year is not None)
        or not (mention.year is not None or mention.is_a_date or mention.dynasty)
        or (mention.in_prose and not mention.confirmed and mention.year is None and mention.end - mention.start < 2)
    ):
        mention = scanner.begin(token)
    elif mention.year is None:
        mention.inferred |= scanner.square
        mention.reached = max(mention.reached, YEAR)
    mention.stated, mention.end = token[1], token[3]


def take_cycle(scanner: DateScanner, token: Token) -> None:
    mention = scanner.current
    if mention and scanner.ranging and mention.eras and mention.months is None:  # 乾隆甲子至丙寅
        source, mention = mention, scanner.begin(token)
        mention.dynasty, mention.eras, mention.reached = source.dynasty, source.eras, ERA
    if mention is None or mention.closed:
        return
    if mention.months is None:
        mention.year_cycle, mention.confirmed = token[1], True
    elif (
        scanner.near(1)[:2] == (TokenKind.DAY, (1, 1)) and scanner.text[scanner.near(1)[2]] == "朔" and not mention.days
    ):
        mention.new_moon_cycle = token[1]
        scanner.at += 1
    else:
        mention.day_cycle = token[1]
    mention.end = scanner.tokens[scanner.at][3]


def take_month(scanner: DateScanner, token: Token) -> None:
    mention = scanner.current
    after_season = mention and mention.months and mention.months.first != mention.months.last
    mention = scanner.open_for(DAY if after_season else MONTH) or scanner.continued(token)  # 秋七月 is one month
    if mention:
        mention.months, mention.reached, mention.end = token[1], MONTH, token[3]


def take_day(scanner: DateScanner, token: Token) -> None:
    source = scanner.current
    if source is None:
        return
    after_new_moon = source.days == (1, 1) and scanner.text[source.end - 1] in ("朔", *"子丑寅卯辰巳午未申酉戌亥")
    mention = scanner.open_for(DAY + after_new_moon)
    if mention is None and source.days and (mention := scanner.continued(token)):
        mention.months = source.months
    if mention:
        if after_new_moon and mention.day_cycle is not None:  # 三月朔甲子十五日
            mention.new_moon_cycle, mention.day_cycle = mention.day_cycle, None
        mention.days, mention.reached, mention.end = token[1], DAY, token[3]


def take_festival(scanner: DateScanner, token: Token) -> None:
    month, day = token[1]
    if (mention := scanner.current) and mention.months is None and mention.has_year and not scanner.ranging:
        mention.months, mention.days, mention.reached = Months(month, month), (day, day), DAY
    take_detail(scanner, token)


def take_phase(scanner: DateScanner, token: Token) -> None:
    mention, following = scanner.current, scanner.near(1)
    if mention and _is_in_a_name(scanner, mention, token):
        take_noise(scanner, token)
    elif mention and mention.end >= token[2] - 1 and not mention.phase and not scanner.ranging:
        during = mention.eras and scanner.text[token[2] : token[3]] == "中"  # 貞觀中 is any year of the era
        mention.phase, mention.confirmed, mention.end = None if during else token[1], True, token[3]
    elif following[0] is TokenKind.NAME and following[1].dynasty and scanner.near(-1)[0] is not TokenKind.NOISE:  # 晚清
        mention = scanner.begin(token)
        mention.phase, mention.confirmed = token[1], True
    else:
        take_noise(scanner, token)


def _is_in_a_name(scanner: DateScanner, mention: DateMention, token: Token) -> bool:
    """漢中山王 is not the middle of the Han, nor the 陳季 of 至元五年陳季常書 the end of the Chen."""
    earlier = scanner.found[-2] if len(scanner.found) > scanner.clause_start + 1 else None
    after_a_year = earlier is not None and earlier.has_year and not (earlier.paused or earlier.closed)
    word = scanner.text[token[2] : token[3]]
    opens_a_word = len(word) == 1 and scanner.near(1)[0] is TokenKind.NOISE
    return opens_a_word and not (mention.eras or mention.stated) and (after_a_year or word == "中")


def _narrowed(wide: DynastyName, name: DynastyName) -> DynastyName | None:
    inside = tuple(each for each in name.possible if not regimes()[each].lineage.isdisjoint(wide.possible))
    return DynastyName(inside, inside, inside) if inside else None


def _follows(first: DynastyName, second: DynastyName) -> bool:
    starts = [[periods()[each].start or 0 for each in name.usual] for name in (first, second)]
    return all(starts) and min(starts[0]) < max(starts[1])
