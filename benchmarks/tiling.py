"""Times `tapian images add` on one large scan, beside bare dzsave: python -m benchmarks.tiling [MEGAPIXELS].

Each runs in a process of its own, on the same libvips, with the same tile size and quality.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tapian import Site
from tapian.model.pictures import TILE
from tapian.pictures.tiling import QUALITY

# Noise that is enlarged compresses about as a scan does.
DRAW = """import pyvips, sys
side = int(sys.argv[2])
patch = pyvips.Image.gaussnoise(1000, 1000, mean=110, sigma=50, seed=1).resize(4).cast("uchar").copy_memory()
grey = patch.replicate(side // 4000 + 1, side // 4000 + 1).crop(0, 0, side, side)
grey.bandjoin([grey, grey]).copy(interpretation="srgb").tiffsave(sys.argv[1], bigtiff=True)"""
BARE = f"""import pyvips, sys
image = pyvips.Image.new_from_file(sys.argv[1], access="sequential")
image.dzsave(sys.argv[2], layout="iiif3", tile_size={TILE}, overlap=0, Q={QUALITY})"""


def measure(name: str, *arguments: object) -> float:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)])
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode, seconds = os.waitstatus_to_exitcode(status), time.perf_counter() - start
    if process.returncode:
        raise SystemExit(f"{name} failed")
    print(f"{name:18}{seconds:6.1f} s {usage.ru_utime + usage.ru_stime:6.1f} s CPU {usage.ru_maxrss / 1024:5.0f} MB")
    return seconds


def main(megapixels: int) -> None:
    side = math.isqrt(megapixels * 1_000_000) + 1
    with tempfile.TemporaryDirectory(prefix="tapian-") as name:
        folder = Path(name)
        scan = folder / "scans" / "A1.tif"
        scan.parent.mkdir()
        subprocess.run([sys.executable, "-c", DRAW, scan, str(side)], check=True)
        (folder / "catalogue.csv").write_text("标识符,题名\nA1,某碑\n", encoding="utf-8")
        site = Site.create(folder / "site")
        site.import_files(folder / "catalogue.csv")
        print(f"{side:,} × {side:,} pixels, {scan.stat().st_size / 1e9:.1f} GB")
        bare = measure("dzsave", "-c", BARE, scan, folder / "bare")
        ours = measure("tapian images add", "-m", "tapian", "images", "add", scan.parent, "--site", site.folder)
        tiles = [file.stat().st_size for file in site.folder.rglob("default.jpg")]
        print(f"{ours / bare:.2f} times; {len(tiles):,} tiles, {sum(tiles) / 1e6:.0f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
