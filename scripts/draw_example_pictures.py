"""Draws pictures for some example records: python -m scripts.draw_example_pictures FOLDER.

They are no rubbings. The signs are random strokes, and each picture says DEMO. Pictures of one stone share their signs,
and a later impression has more damage, so that there is something to compare.
"""

import random
import sys
from pathlib import Path
from typing import NamedTuple

import pyvips

CELL, INK, PAPER, RED = 200, "#1d1b19", "#e9e2d0", "#b5402c"
DEMO = "M0 0V60Q45 60 45 30T0 0M105 0H65V60H105M65 30H98M125 60V0L150 40L175 0V60M218 0C188 0 188 60 218 60S248 0 218 0"


class Drawing(NamedTuple):
    stone: str
    columns: int
    rows: int
    damage: int


PICTURES = {
    "例016": Drawing("a", 12, 18, 4),
    "例018": Drawing("a", 12, 18, 14),
    **{f"例017/{leaf}": Drawing(f"a{leaf}", 4, 6, 0) for leaf in (1, 2, 3)},
    "例029": Drawing("b", 9, 14, 9),
    "例030": Drawing("b", 9, 14, 1),
    "例006": Drawing("c", 7, 12, 2),
    "例007": Drawing("d", 2, 2, 0),
    "例020": Drawing("e", 8, 13, 5),
}


def sign(chance: random.Random) -> str:
    """A few level, upright and falling strokes in one cell."""
    at = chance.randint
    level = [f"M{at(30, 70)} {y}q40 -7 {at(70, 105)} 0" for y in chance.sample(range(45, 165, 28), at(2, 3))]
    upright = [f"M{x} {at(30, 70)}v{at(55, 100)}" for x in chance.sample(range(55, 160, 30), at(1, 2))]
    falling = [f"M100 {at(70, 110)}q{way * 15} 45 {way * at(45, 70)} 62" for way in chance.sample((-1, 1), at(0, 2))]
    return "".join(level + upright + falling)


def svg(drawing: Drawing) -> str:
    width, height = (drawing.columns + 1) * CELL, (drawing.rows + 2) * CELL
    signs, wear = random.Random(drawing.stone), random.Random(f"wear {drawing.stone}")
    cells = [(CELL * (x + 0.5), CELL * (y + 0.5)) for x in range(drawing.columns) for y in range(drawing.rows)]
    strokes = "".join(f'<path transform="translate({x} {y})" d="{sign(signs)}"/>' for x, y in cells)

    def spot(radius: float) -> str:
        x, y = wear.uniform(60, width - 60), wear.uniform(60, height - 1.5 * CELL)
        corners = ((-1, 0), (-0.6, -0.7), (0.1, -1), (1, -0.3), (0.7, 0.6), (-0.2, 1))
        points = (f"{x + a * radius * wear.uniform(0.5, 1):.1f},{y + b * radius:.1f}" for a, b in corners)
        return f'<polygon points="{" ".join(points)}"/>'

    grain = "".join(spot(wear.uniform(1, 4)) for _ in range(12 * len(cells)))
    damage = "".join(spot(wear.uniform(50, 150)) for _ in range(drawing.damage))
    return f"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">
        <rect width="100%" height="100%" fill="{PAPER}"/>
        <rect x="50" y="50" width="{width - 100}" height="{height - CELL - 100}" fill="{INK}"/>
        <g fill="{PAPER}"><g fill-opacity="0.45">{grain}</g>{damage}</g>
        <g fill="none" stroke-linecap="round" stroke-linejoin="round" stroke-width="12">
        <g stroke="{PAPER}">{strokes}</g>
        <path stroke="{RED}" transform="translate({width / 2 - 240} {height - 185}) scale(2)" d="{DEMO}"/></g></svg>"""


def draw(folder: Path) -> None:
    for name, drawing in PICTURES.items():
        file = folder / f"{name}.jpg"
        file.parent.mkdir(parents=True, exist_ok=True)
        pyvips.Image.svgload_buffer(svg(drawing).encode()).flatten().jpegsave(str(file), Q=90)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
