"""Derives vocab/era.ttl and the tables in vocab/calendar/. None of the packages below is needed to run Tapian.

    pip install sanmiao==0.2.12 lunar-python==1.4.8 japanera==2.1.3 hanja==0.15.1 opencc==1.4.2
    python -m scripts.derive_calendar

Eras, rulers and months come from sanmiao (Daniel Patrick Morgan, MIT), some runs of months from lunar-python (MIT), and
the readings of Japanese and Korean names from japanera (MIT) and hanja. OpenCC (Apache-2.0) converts the names of eras
between scripts. calendar_sources.toml holds what we add.
"""

import csv
import tomllib
from importlib.metadata import distribution
from pathlib import Path

from scripts.calendar_eras import era_scheme, ruler_table
from scripts.calendar_months import month_table

HERE = Path(__file__).parent
VOCAB = HERE.parent / "vocab"
CREDIT = "# Written by scripts/derive_calendar.py; change that, not this file. Credits: vocab/calendar/NOTICE.\n"


def sanmiao_table(name: str) -> list[dict[str, str]]:
    with Path(str(distribution("sanmiao").locate_file(f"sanmiao/data/{name}.csv"))).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def main() -> None:
    sources = tomllib.loads((HERE / "calendar_sources.toml").read_text(encoding="utf-8"))
    months = sanmiao_table("lunar_table_dump")
    texts = {f"calendar/{name}.tsv": month_table(name, months, runs) for name, runs in sources["calendars"].items()}
    texts["calendar/rulers.tsv"] = ruler_table(sanmiao_table("ruler_table"), sanmiao_table("ruler_tags"), sources)
    texts["era.ttl"] = era_scheme(sanmiao_table("era_table"), sanmiao_table("rul_can_name"), sources)
    for name, text in texts.items():
        (VOCAB / name).write_text(CREDIT + text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
