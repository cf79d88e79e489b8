"""What counts as a Han character."""

import re

HAN_RANGES = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"  # for use inside a character class
HAN = re.compile(f"[{HAN_RANGES}]")
