"""Pure functions that read what cataloguers write. Their knowledge is in vocab/.

The elements: `dates`, `dynasties`, `responsibility`, `provenance`, `places`, `impressions`, `calligraphy`, `measures`,
`terms`, `citations`, `contents` and `relations`. `pinyin` spells any of them.
What they stand on: `folding`, `numerals`, `enclosures`, `vocabulary`, `term_lists`, `place_names` and `gazetteer`.
"""
