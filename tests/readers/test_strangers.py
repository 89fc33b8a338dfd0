"""Doubts by the numbers, and advice that is safe."""

import numpy as np
import pytest

from tests.readers import decoys
from tests.readers.helpers import costs, notes, npy, read, refusal, saved, warnings, zipped

TIMES = "zone,A,B,C,{}\n" + "".join(f"z{at},{9.2 + at},{17.3 - at},{4.1 + 3 * (at % 3):.1f},{{}}\n" for at in range(6))


@pytest.mark.slow
def test_most_decoys_are_caught_and_few_clean_tables_doubted():
    assert np.mean([decoys.trial(seed, decoy) for seed in range(25) for decoy in decoys.DECOYS]) >= 0.95
    assert np.mean([decoys.trial(seed) for seed in range(300)]) < 0.01


@pytest.mark.parametrize("far", [[900.5, 903.1, 898.2, 901.7, 905.4, 899.9], [900, 903, 898, 901, 905, 899], [600] * 6])
def test_a_site_that_is_far_away_raises_nothing(far):
    assert "Isle" not in warnings(TIMES.format("Isle", *far), values="cost")


def test_a_doubt_that_may_be_wrong_leaves_the_result():
    instance = read(TIMES.format("呼び出し", 2, 0, 5, 1, 3, 1), values="cost")
    assert (instance.n, "呼び出し" in instance.warnings[0]) == (4, True)


def test_a_firm_doubt_asks():
    text = "zone,A,B,heute\n" + "".join(f"z{at},{5.5 + at},{40.5 - at},{int(at % 4 == 0)}\n" for at in range(24))
    assert "--ignore-columns 'heute'" in refusal(text, values="cost")
    assert "heute" in warnings(text, values="cost", layout="wide")
    assert read(text, values="cost", ignore_columns="heute").warnings == ()


def test_long_tables_and_arrays_are_doubted_too():
    matrix = np.array(costs(TIMES.format("Blorp", 210, 3400, 950, 1800, 75, 5200), layout="wide"))
    pairs = "".join(f"z{row},{'ABCQ'[column]},{value}\n" for (row, column), value in np.ndenumerate(matrix))
    assert "site 'Q' has far larger" in warnings("client,site,cost\n" + pairs, values="cost")
    assert "site '4' has far larger" in warnings(npy(matrix), values="cost")
    assert "site '4' has far larger" in warnings(npy(matrix.T), values="cost", transpose=True)


def test_coordinates_in_any_language():
    rows = "".join(f"z{at},{52.4113 + at / 31:.4f},{4.8527 + at % 3 / 17:.4f}\n" for at in range(6))
    assert "'Breite' and 'Länge' look like coordinates" in warnings("Ort,Breite,Länge\n" + rows, values="cost")
    assert "--ignore-columns" not in warnings("Ort,Breite,Länge\n" + rows, values="cost")
    assert read("Ort,Breite,Länge\n" + rows, x_column="Länge", y_column="Breite", coordinates="degrees").unit == "km"


def test_the_notes_show_a_misread_at_a_glance():
    assert "from 'A' to 'Isle', and the values from 1 to 17.3" in notes(read(TIMES.format("Isle", *[1] * 6), radius=2))


def test_a_column_that_holds_the_weights_is_no_site_either(tmp_path):
    text = TIMES.format("Blorp", *range(6))
    assert read(text, values="cost", weights=saved(tmp_path, "t.csv", text), weight_column="Blorp").sites == tuple(
        "ABC"
    )


@pytest.mark.parametrize("cell", ["-0.13", "12 parsecs", "1.2.3", "True"])
def test_what_may_be_a_cost_is_never_offered_as_no_route(cell):
    assert "--unreachable" not in refusal(TIMES.format("D", 1.5, 2.5, cell, 3.5, 4.5, 5.5), values="cost")


def test_the_only_column_is_never_to_be_ignored():
    assert "--ignore-columns" not in refusal(
        'zone,people,where\na,4,"N52 E4"\nb,5,"N53 E5"\n'.replace("people", "P"), values="cost"
    )


def test_a_warehouse_file_is_refused_whatever_is_given():
    text = " 2 3\n 90 700.\n 90 500.\n 12\n 40.5 95.0\n 8\n 60.0 30.5\n 15\n 110.0 52.5\n"
    assert "OR-Library warehouse" in refusal(text, values="cost", unreachable="blank")


def test_durations_in_words():
    text = "zone,A,B,C\na,1 hour 5 mins,2 hours,30 mins\nb,1 day 1 hour,2 min 30 s,1 min\n"
    assert costs(text) == [[65, 120, 30], [1500, 2.5, 1]]


def test_a_rounding_error_is_zero_and_no_mark():
    assert costs("zone,A,B\na,-1e-7,0.5\nb,0.25,0.75\n") == [[0, 0.5], [0.25, 0.75]]


@pytest.mark.parametrize("sizes", ["2 3", "3 2"])
def test_a_matrix_below_its_sizes(sizes):
    assert costs(f"{sizes}\n4 9 7\n6 3 8\n") == [[4, 9, 7], [6, 3, 8]]


def test_true_and_false():
    expected = [[1, 0], [1, 1]]
    assert read("TRUE,FALSE\nTRUE,TRUE\n").data.matrix.tolist() == expected
    long = "client,site,covers\na,x,true\na,y,false\nb,x,true\nb,y,true\n"
    assert read(long, values="benefit").data.matrix.tolist() == expected
    assert "holds text" in refusal(TIMES.format("open", *["True"] * 6), values="benefit")


def test_only_a_readme_or_a_licence_is_passed_over_in_an_archive():
    assert "and not 'README.md', 'LICENSE'" in notes(read(zipped({"README.md": "a", "LICENSE": "b", "t.csv": "1,2\n"})))
    for name in ("licensed.txt", "license_plates.csv", "readme_times.csv"):
        assert name in refusal(zipped({name: "1,2\n", "t.csv": "3,4\n"}))


def test_graphhopper_keeps_its_distances_with_a_warning():
    text = '{"times": [[3, 9]], "distances": [[60, 40]]}'
    assert (costs(text), costs(text, value_column="time")) == ([[60, 40]], [[3, 9]])
    assert "--value-column time" in warnings(text)
    assert "-1" in refusal('{"distances": [[-1, 40]]}')


def test_embeddings():
    instance = read("word,a,b\ncat,3,4\ndog,4,3\nup,-3,-4\n", values="embeddings")
    assert instance.sites == instance.clients == ("cat", "dog", "up")
    assert instance.data.matrix == pytest.approx(np.array([[1, 0.96, 0], [0.96, 1, 0], [0, 0, 1]]))
    assert read(npy([[3.0, 4], [4, 3], [-3, -4]]), values="embeddings").data.matrix == pytest.approx(
        instance.data.matrix
    )
    assert "'dog' has only zeros" in refusal("word,a,b\ncat,3,4\ndog,0,0\n", values="embeddings")
    assert "limit" in refusal(npy(np.ones((8000, 2))), values="embeddings")


def test_a_column_of_each_rows_best():
    assert "'today' repeats the best" in warnings(
        TIMES.format("today", 4.1, 7.1, 10.1, 4.1, 7.1, 10.1)
        .replace("4.1,4.1\nz4", "12.5,12.2\nz4")
        .replace("7.1,7.1\nz5", "8.3,8.3\nz5"),
        values="cost",
    )


def test_a_stray_dimension():
    assert "'tokens' dwarfs" in warnings(
        "id,a,b,c,tokens\nx,0.1,-0.3,0.2,90\ny,0.2,0.1,-0.4,512\n", values="embeddings"
    )
