"""What stands around a row's cells is stored with it, and leaves its key alone."""

from tapian.cli import main
from tapian.model.source import Row
from tapian.pipeline.preparing import decode, encode

CELLS = (("題名", "丁碑"), ("收藏單位", "同上"))


def test_a_row_is_stored_whole_and_a_plain_one_as_it_always_was():
    row = Row(CELLS, ((1, "某所"),), ((0, "https://example.org/1"),), "唐")
    assert decode(encode(row)) == row
    assert encode(Row(CELLS)) == '{"cells":[["題名","丁碑"],["收藏單位","同上"]]}'


def test_a_row_without_a_number_stays_the_same_record_when_a_caption_is_put_above_it(
    few_definitions, empty_site, tmp_path
):
    file = tmp_path / "list.csv"
    file.write_text("題名,數量\n丁碑,1張\n", encoding="utf-8")
    empty_site.import_files(file)
    file.write_text("題名,數量\n一、唐代,\n丁碑,1張\n", encoding="utf-8")
    report = empty_site.import_files(file)
    assert (report.added, report.corrected, report.published) == (0, 1, 1)


def test_import_writes_the_profile_that_reads_an_unknown_title_column(few_definitions, empty_site, tmp_path, capsys):
    file = tmp_path / "list.csv"
    file.write_text("編號,题记名称\nB1,丁公造像记\n", encoding="utf-8")
    command = ["import", str(file), "--site", str(empty_site.folder)]
    profile = empty_site.folder / "profile-1.toml"
    assert main(command) == 1
    assert f"--profile {profile}" in capsys.readouterr().err
    assert main([*command, "--profile", str(profile)]) == 0
    assert "publishes 1 record" in capsys.readouterr().err
