"""What a title says of its stone and of the copy. docs/reading/titles.md has the rules.

`outline` parts the name of the stone from the words around it, `nouns` finds the noun that the name ends in, and
`reading` asks the other modules, one for each kind of fact.
"""

from tapian.chinese.titles.reading import read_title

__all__ = ["read_title"]
