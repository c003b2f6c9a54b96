import os

import nbformat

from tools.twins import cells, sync


def test_the_newer_file_wins_and_the_older_is_kept(tmp_path):
    notebook, twin, kept = tmp_path / "a.ipynb", tmp_path / "a.md", tmp_path / "kept"
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("mine = 1")]), notebook
    )
    sync(notebook, twin, kept)
    twin.write_text(twin.read_text().replace("mine = 1", "theirs = 2"))
    os.utime(notebook, (0, 0))
    sync(notebook, twin, kept)
    assert cells(notebook) == [("code", "theirs = 2")]
    assert [cells(each) for each in kept.iterdir()] == [[("code", "mine = 1")]]
