from tapian.harvest.dumps import FORMATS, pieces
from tapian.reporting.output_kinds import EXPORT


def test_the_dumps_of_a_site_without_records_are_known_as_ours(empty_site, tmp_path):
    empty_site.rebuild()
    with empty_site.release() as release:
        for form, piece in pieces(release, FORMATS):
            with (tmp_path / form).open("ab") as dump:
                dump.write(piece)
    assert [form for form in FORMATS if not EXPORT.recognises(tmp_path / form)] == []
