"""How Sphinx builds the manual: `make docs`. The sources are the whole project's Markdown, as GitHub shows it."""

from sphinx.search.zh import SearchChinese

# Sphinx 9.0 ships the English stemmer for Chinese, but its search page then asks for a ChineseStemmer and fails.
SearchChinese.language_name = "English"

project = "Tapian 拓片"
html_title = project
html_show_copyright = False
html_copy_source = False

extensions = ["myst_parser"]
root_doc = "docs/index"
include_patterns = ["*.md", "docs/**", "examples/*.md"]
myst_heading_anchors = 4
highlight_language = "none"
suppress_warnings = ["misc.highlighting_failure"]  # Pygments knows no CSV, and not every path of SPARQL

html_theme = "furo"
html_search_language = "zh"  # which cuts Chinese into words with jieba, and still finds English
html_extra_path = ["site/index.html"]
