from math import inf

import pytest

from tests.files.readers.helpers import LONG, costs, covers, notes, read, refusal


def test_an_absent_pair_is_unreachable():
    assert costs(LONG) == [[4, 7], [3, 2], [inf, 1]]
    assert "unreachable: 1 pair" in notes(read(LONG, values="cost"))
    assert read(LONG, values="benefit").data.matrix[2].tolist() == [0, 1]
    assert covers(read(LONG, radius=3)) == [[1], [1, 2]]


def test_a_table_that_stops_short_is_pointed_out():
    assert "not cut off" in notes(read(LONG, values="cost"))
    assert "not cut off" not in notes(read(LONG.replace("a,South,7,10\n", ""), values="cost"))


def test_weights_are_used_only_when_asked_for():
    assert "--weight-column" in notes(read(LONG, values="cost"))
    assert read(LONG, values="cost", weight_column="Demand").data.weights.tolist() == [10, 20, 5]


@pytest.mark.parametrize("header", ["origin,destination,time\n", "from_id,to_id,time\n", ""])
def test_which_end_is_the_client_is_not_guessed(header):
    text = header + "1,7,4\n1,8,7\n2,7,3\n2,8,2\n"
    assert ("--client-column" if header else "--layout long") in refusal(text, values="cost")
    assert costs(text, client_column="2", site_column="1") == [[4, 3], [7, 2]]


def test_two_columns_of_values_need_a_choice():
    text = LONG.replace("demand", "km")
    assert "--value-column" in refusal(text, values="cost")
    assert costs(text, value_column="km")[0] == [10, 10]


def test_letter_case_does_not_split_an_id_unless_both_spellings_have_the_pair():
    assert costs(LONG.replace("b,North", "B,NORTH")) == costs(LONG)
    assert read("client,site,t\nx,a,1\nx,A,2\n", values="cost").sites == ("a", "A")


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("a,South,9,10", "repeats the pair 'a' and 'South' of row 3"),
        ("c,North,9,6", "the weight 6, but row 6 gives 5"),
        ("c,North,,5", "Cell C7"),
        ("Total,North,7,30", "total"),
        ("c,North.,9,5", "'North' and 'North.'"),
        ("0c,North,9,5", "zeros"),
        ("c,Nor", "cut off"),
    ],
)
def test_faults_are_named(row, said):
    assert said in refusal(LONG + row, values="cost", weight_column="demand")


def test_a_column_has_one_role():
    assert "two roles" in refusal(LONG, values="cost", client_column="site", site_column="site")


def test_a_sparse_table_is_refused_before_it_is_made_dense():
    text = "client,site,t\n" + "".join(f"c{row},s{row},1\n" for row in range(8000))
    assert "limit" in refusal(text, values="cost")
    assert len(read(text, radius=1).data.items) == 8000
