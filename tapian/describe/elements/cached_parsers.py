"""The parsers of values that a catalogue repeats from record to record (明拓, 石, 1張), with their answers cached."""

from tapian.chinese import carvings, losses, measures, places, provenance
from tapian.definitions import cached
from tapian.describe import cell_parsers

parse_acquisition = cached(provenance.parse_acquisition)
parse_calligraphy = cached(cell_parsers.parse_calligraphy)
parse_carving = cached(carvings.parse_carving)
parse_extent = cached(measures.parse_extent)
parse_impression = cached(cell_parsers.parse_impression)
parse_loss = cached(losses.parse_loss)
parse_places = cached(places.parse_places)
parse_terms = cached(cell_parsers.parse_terms)
parse_whereabouts = cached(cell_parsers.parse_whereabouts)
