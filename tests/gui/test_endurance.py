from tests.gui.walk import walk


def test_a_short_random_walk_raises_nothing_and_leaks_no_thread(qtbot, tmp_path):
    assert walk(qtbot, tmp_path, actions=300, seed=1) == []
